import { createAnnotation, type Annotation, type StandardSchemaV1 } from '@tenonjs/contracts'
import { assertShape, isPlainObject, shape } from '@tenonjs/support'
import type { ValueType } from './conversion.js'
import type { ModelClass } from './model-binding.js'

export interface ParamOptions {
  /** The route's placeholder. Default: the parameter's own name. */
  readonly name?: string | undefined
  /** Default: the parameter's declared type. */
  readonly type?: ValueType | StandardSchemaV1 | ModelClass | undefined
  /** The column to find a model by, in place of its key. */
  readonly by?: string | undefined
}

export interface InputOptions {
  /** A dot path. */
  readonly name?: string | undefined
  readonly type?: ValueType | StandardSchemaV1 | undefined
}

type ParamArguments = [name?: string, type?: ParamOptions['type']] | [options: ParamOptions]
type InputArguments = [name?: string, type?: InputOptions['type']] | [schema: StandardSchemaV1]
type InputAnnotation = Annotation<InputOptions, InputArguments, ParameterDecorator>

const paramOptions = shape.object({
  name: shape.string(),
  type: shape.anything(),
  by: shape.string(),
})

export function isSchema(value: unknown): value is StandardSchemaV1 {
  return (value as Partial<StandardSchemaV1> | null | undefined)?.['~standard'] !== undefined
}

function inputAnnotation(annotationName: string): InputAnnotation {
  return createAnnotation(annotationName, (...args: InputArguments): InputOptions => {
    const named = typeof args[0] === 'string' || args.length > 1
    const [name, ...rest] = named ? args : [undefined, ...args]
    // Keeps `type: undefined`, so that a schema lost to a circular import is reported at boot.
    return (rest.length > 0 ? { name, type: rest[0] } : { name }) as InputOptions
  })
}

/** Fills a parameter from the route. A value that does not fit its type answers 404. */
export const Param: Annotation<ParamOptions, ParamArguments, ParameterDecorator> = createAnnotation(
  'Param',
  (...[first, type]: ParamArguments): ParamOptions => {
    if (first === undefined || typeof first === 'string') return { name: first, type }
    if (!isPlainObject(first) || isSchema(first)) return { type: first as StandardSchemaV1 }
    assertShape(paramOptions, first, '@Param options')
    return first
  },
)

/** Fills a parameter with the query, or one field of it. What does not fit answers 422. */
export const Query: InputAnnotation = inputAnnotation('Query')

/** Fills a parameter with the body, or one field of it. What does not fit answers 422. */
export const Body: InputAnnotation = inputAnnotation('Body')
