import { Application, ServiceProvider, type ComponentConfig } from '@tenonjs/contracts'
import { hasComponent } from '@tenonjs/support/component'
import { TelemetryAspect } from './annotations.js'
import { Metrics } from './metrics/metrics.js'
import { defaults, telemetryShape } from './telemetry-config.js'
import { Telemetry } from './telemetry.js'
import { Tracer } from './tracer.js'

class TelemetryProvider extends ServiceProvider {
  /** Made this early, it is disposed of last, and so sees the rest of the shutdown. */
  async register(): Promise<void> {
    const { sdk } = await this.container.getAsync(Telemetry)
    if (sdk && hasComponent(this.config, 'server'))
      (await import('./routes.js')).addRoutes(this.app, sdk)
  }
}

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      {
        provide: Telemetry,
        inject: [Application],
        useFactory: (container) => Telemetry.start(container.get(Application)),
      },
      {
        provide: Metrics,
        inject: [Telemetry],
        useFactory: (container) => container.get(Telemetry).metrics,
      },
      {
        provide: Tracer,
        inject: [Telemetry],
        useFactory: (container) => container.get(Telemetry).tracer,
      },
    ],
    providers: [TelemetryProvider],
    aspects: [TelemetryAspect],
    telemetry: defaults(),
    configSchemas: { telemetry: telemetryShape },
    publish: [
      {
        id: 'config',
        description: 'Metrics and traces',
        source: new URL('../publish/telemetry.ts', import.meta.url),
        destination: 'config/autoload/telemetry.ts',
      },
      {
        id: 'dashboard',
        description: 'A dashboard for Grafana',
        source: new URL('../publish/grafana.json', import.meta.url),
        destination: 'grafana/tenon.json',
      },
    ],
  }
}
