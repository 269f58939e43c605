import { assertShape, shape } from '@tenonjs/support'
import type { Columns } from './types.js'

/** A function, so that two models can import each other. */
type Target = () => object

export interface HasOptions {
  /** The other model's property that points here. Default: `postId`, in `Post`. */
  readonly foreignKey?: string
  /** The property that it points to. Default: this model's key. */
  readonly localKey?: string
}

export interface BelongsToOptions {
  /** This model's property that points to the other. Default: `authorId`, for `author`. */
  readonly foreignKey?: string
  /** The property that it points to. Default: the other model's key. */
  readonly ownerKey?: string
}

export interface BelongsToManyOptions {
  /** Default: both class names in snake case, sorted: `post_tag`. */
  readonly table?: string
  /** The table's column that points here. Default: `post_id`, in `Post`. */
  readonly foreignKey?: string
  /** The table's column that points to the other model. Default: `tag_id`, for `Tag`. */
  readonly relatedKey?: string
  /** More columns of the table. Each related model has their values as `pivot`. */
  readonly pivot?: Columns
}

/** A relation as a model declares it. */
export type RelationDeclaration = { readonly target: Target } & (
  | ({ readonly kind: 'hasOne' | 'hasMany' } & HasOptions)
  | ({ readonly kind: 'belongsTo' } & BelongsToOptions)
  | ({ readonly kind: 'belongsToMany' } & BelongsToManyOptions)
)

const text = shape.string()
const HAS = shape.object({ foreignKey: text, localKey: text })
const OPTIONS = {
  hasOne: HAS,
  hasMany: HAS,
  belongsTo: shape.object({ foreignKey: text, ownerKey: text }),
  belongsToMany: shape.object({
    table: text,
    foreignKey: text,
    relatedKey: text,
    pivot: shape.record(shape.methods('nullable')),
  }),
}

type Declare<Options> = (target: Target, options?: Options) => RelationDeclaration
type Decorate<Options> = (target: Target, options?: Options) => PropertyDecorator

function declarer<Options>(kind: RelationDeclaration['kind']): Declare<Options> {
  return (target, options) => {
    assertShape(shape.function(), target, `model of ${kind}()`)
    assertShape(OPTIONS[kind], options ?? {}, `${kind}() options`)
    return { ...options, kind, target }
  }
}

// For `static relations = { author: belongsTo(() => User) }`.
export const hasOne: Declare<HasOptions> = declarer('hasOne')
export const hasMany: Declare<HasOptions> = declarer('hasMany')
export const belongsTo: Declare<BelongsToOptions> = declarer('belongsTo')
export const belongsToMany: Declare<BelongsToManyOptions> = declarer('belongsToMany')

const decorated = new WeakMap<object, Record<string, RelationDeclaration>>()

function decorator<Options>(declare: Declare<Options>): Decorate<Options> {
  return (target, options) =>
    ({ constructor }, name) => {
      decorated.set(constructor, {
        ...decorated.get(constructor),
        [name]: declare(target, options),
      })
    }
}

/** One model, or `null`, whose foreign key points to this one. */
export const HasOne: Decorate<HasOptions> = decorator(hasOne)
/** The models whose foreign key points to this one. */
export const HasMany: Decorate<HasOptions> = decorator(hasMany)
/** The model that this one's foreign key points to. */
export const BelongsTo: Decorate<BelongsToOptions> = decorator(belongsTo)
/** The models that a table of pairs links to this one. */
export const BelongsToMany: Decorate<BelongsToManyOptions> = decorator(belongsToMany)

/** What one class declares, without its parents. */
export function ownRelations(target: object): Record<string, RelationDeclaration> {
  const listed = Object.getOwnPropertyDescriptor(target, 'relations')?.value as object | undefined
  return { ...listed, ...decorated.get(target) }
}
