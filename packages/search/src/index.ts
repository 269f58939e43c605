export { ConfigProvider } from './config-provider.js'
export type { SearchConfig } from './indexer.js'
export type { SearchDocument, SearchEngine } from './search-engine.js'
export { flushIndex, importIndex, search, withoutIndexing } from './search.js'
