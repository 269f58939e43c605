import { resolve } from 'node:path'
import {
  Application,
  ViewRenderer,
  type ComponentConfig,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { viewConfigShape, viewDefaults, Views, type ViewConfig } from './views.js'

function createViews(container: ServiceContainer): Views {
  const app = container.get(Application)
  const config = app.config.get<Required<ViewConfig>>('view')
  return new Views({ ...config, path: resolve(app.paths.base, config.path) })
}

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      { provide: Views, useFactory: createViews },
      { provide: ViewRenderer, useExisting: Views },
    ],
    view: viewDefaults(),
    configSchemas: { view: viewConfigShape },
    publish: [
      {
        id: 'config',
        description: 'Template settings',
        source: new URL('../publish/view.ts', import.meta.url),
        destination: 'config/autoload/view.ts',
      },
    ],
  }
}
