export {
  defineErrors,
  type Catalogue,
  type CatalogueError,
  type ErrorDefinition,
  type ErrorFactory,
} from './catalogue.js'
export { ConfigProvider } from './config-provider.js'
