export { ConfigProvider } from './config-provider.js'
export { html, type Markup } from './markup.js'
export { view, Views, type ViewConfig } from './views.js'
