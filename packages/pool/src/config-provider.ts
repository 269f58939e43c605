import { Logger, type ComponentConfig } from '@tenonjs/contracts'
import { Frequency } from './frequency.js'
import { PoolFactory } from './pool-factory.js'

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      { provide: Frequency, useFactory: () => new Frequency() },
      {
        provide: PoolFactory,
        inject: [Frequency, Logger],
        useFactory: (container) =>
          new PoolFactory({ frequency: container.get(Frequency), logger: container.get(Logger) }),
      },
    ],
  }
}
