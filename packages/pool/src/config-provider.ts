import { Logger, type ComponentConfig } from '@tenonjs/contracts'
import { Frequency } from './frequency.js'
import { PoolFactory } from './pool-factory.js'
import { PoolDefaults } from './pool-options.js'

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      { provide: Frequency, useFactory: () => new Frequency() },
      {
        provide: PoolDefaults,
        inject: [Frequency, Logger],
        useFactory: (container) => ({
          frequency: container.get(Frequency),
          logger: container.get(Logger),
        }),
      },
      { provide: PoolFactory, useClass: PoolFactory, inject: [PoolDefaults] },
    ],
  }
}
