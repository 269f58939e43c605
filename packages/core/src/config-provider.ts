import { Application, Config, Logger, type ComponentConfig } from '@tenonjs/contracts'
import { env, shape } from '@tenonjs/support'
import { createLogger, loggerShape, type LoggerConfig } from './logging/logger.js'
import { DEFAULT_SCAN_PATH } from './modules/scan-classes.js'

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      {
        provide: Logger,
        useFactory: (container) => createLogger(container.get(Config).get<LoggerConfig>('logger')),
      },
      { provide: 'logger', useExisting: Logger },
      { provide: 'config', useExisting: Config },
      { provide: 'app', useExisting: Application },
    ],
    annotations: { scan: { paths: [DEFAULT_SCAN_PATH] } },
    publish: [
      {
        id: 'config',
        description: 'Log level and format',
        source: new URL('../publish/logger.ts', import.meta.url),
        destination: 'config/autoload/logger.ts',
      },
    ],
    configSchemas: {
      logger: loggerShape,
      lifecycle: shape.object({ timeout: shape.duration() }, ['timeout']),
    },
    logger: {
      level: env('LOG_LEVEL', 'info'),
      format: env('LOG_FORMAT', 'auto'),
      destination: 'stdout',
      redact: [],
      errorFields: [],
    },
    lifecycle: { timeout: '60s' },
  }
}
