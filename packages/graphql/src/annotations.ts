import 'reflect-metadata'
import { createAnnotation, type AbstractClass, type Annotation } from '@tenonjs/contracts'
import { assertShape, shape } from '@tenonjs/support'
import type { GraphQLEnumType, GraphQLScalarType } from 'graphql'

/** `String`, `Number`, `Boolean`, `Date`, a class with `@Type` or `@Input`, a scalar or an enum, or a list of one. */
export type TypeName = AbstractClass | GraphQLScalarType | GraphQLEnumType | readonly [TypeName]

export interface NameOptions {
  readonly name?: string
  readonly description?: string
}

export interface FieldOptions extends NameOptions {
  readonly nullable?: boolean
}

export interface Declared extends FieldOptions {
  /** A function, since the type may be declared further down. Without it, the signature tells. */
  readonly type: (() => TypeName) | undefined
}

type FieldAnnotation<D> = Annotation<Declared, [type?: () => TypeName, options?: FieldOptions], D>

const NAME_KEYS = { name: shape.string(), description: shape.string() }

function declare(
  label: string,
  type: (() => TypeName) | undefined,
  options: FieldOptions = {},
): Declared {
  const thunk = shape.custom(
    'a function such as () => Post',
    (value) => typeof value === 'function' && !value.prototype,
  )
  assertShape(
    shape.object({ ...NAME_KEYS, nullable: shape.boolean(), type: thunk }),
    { ...options, type },
    `@${label} arguments`,
  )
  return { ...options, type }
}

const fieldAnnotation = <D>(label: string): FieldAnnotation<D> =>
  createAnnotation(label, (type?: () => TypeName, options?: FieldOptions) =>
    declare(label, type, options),
  )

const classAnnotation = (
  label: string,
): Annotation<NameOptions, [options?: NameOptions], ClassDecorator> =>
  createAnnotation(label, (options: NameOptions = {}) => {
    assertShape(shape.object(NAME_KEYS), options, `@${label} options`)
    return options
  })

/** An object type, with the members that have `@Field`. */
export const Type: ReturnType<typeof classAnnotation> = classAnnotation('Type')

/** A type for arguments, with the properties that have `@Field`. */
export const Input: ReturnType<typeof classAnnotation> = classAnnotation('Input')

export const Field: FieldAnnotation<PropertyDecorator & MethodDecorator> = fieldAnnotation('Field')

/** On a method of a service. */
export const Query: FieldAnnotation<MethodDecorator> = fieldAnnotation('Query')

/** On a method of a service. */
export const Mutation: FieldAnnotation<MethodDecorator> = fieldAnnotation('Mutation')

/** Gives a parameter a type that its signature cannot tell, such as a list or `GraphQLInt`. */
export const Arg: FieldAnnotation<ParameterDecorator> = fieldAnnotation('Arg')

/** Adds a field to a type, from a method of a service. Its first parameter is the parent. */
export const ResolveField: Annotation<
  Declared & { readonly parent: () => AbstractClass },
  [parent: () => AbstractClass, type?: () => TypeName, options?: FieldOptions],
  MethodDecorator
> = createAnnotation(
  'ResolveField',
  (parent: () => AbstractClass, type?: () => TypeName, options?: FieldOptions) => ({
    ...declare('ResolveField', type, options),
    parent,
  }),
)
