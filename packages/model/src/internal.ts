// For Tenon's own packages. Nothing here is promised to stay.
export { identity } from './columns/column-types.js'
export { definitionOf, type Definition } from './definition.js'
export { appModels } from './model-provider.js'
export { ModelQuery, startState } from './query/query.js'
export { ModelRuntime, type AnyDatabase, type Write, type WriteObserver } from './runtime.js'
