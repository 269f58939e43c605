export { column, type Cast, type Column } from './columns/column.js'
export type { Seeder } from './commands/seed.js'
export { ConfigProvider, type ModelConfig } from './config-provider.js'
export { model, type ModelBase } from './define-model.js'
export type { ModelOptions } from './definition.js'
export { ModelNotFoundError, ModelVetoedError } from './errors.js'
export {
  ModelCreated,
  ModelCreating,
  ModelDeleted,
  ModelDeleting,
  ModelEvent,
  ModelFetched,
  ModelRestored,
  ModelRestoring,
  ModelSaved,
  ModelSaving,
  ModelUpdated,
  ModelUpdating,
  VetoableModelEvent,
} from './events.js'
export { factory, type ModelFactory } from './factory.js'
export { Model } from './model.js'
export type { ModelQuery, ModelScope } from './query/query.js'
export type { RelatedQuery } from './query/related-query.js'
export {
  BelongsTo,
  belongsTo,
  BelongsToMany,
  belongsToMany,
  HasMany,
  hasMany,
  HasOne,
  hasOne,
  type BelongsToManyOptions,
  type BelongsToOptions,
  type HasOptions,
  type RelationDeclaration,
} from './relations.js'
export { resource, whenLoaded, type Resource } from './resource.js'
export { useDatabase } from './runtime.js'
export type {
  AnyModel,
  Attributes,
  ColumnName,
  ModelClass,
  ModelInput,
  ModelJson,
  ModelKey,
  NewAttributes,
  RelationName,
  WithValues,
} from './types.js'
