import type { StandardSchemaV1 } from '@tenonjs/contracts'
import { isPromiseLike } from '@tenonjs/support'
import { HttpError } from './http-error.js'

const MAX_ISSUES = 100

/** Input that its schema refused. It answers 422. */
export class ValidationError extends HttpError<422> {
  /** @param errors Messages by field path (`items.0.name`); `''` is the input as a whole. */
  constructor(readonly errors: Readonly<Record<string, readonly string[]>>) {
    super(422, 'The input is not valid', { code: 'TENON_VALIDATION_FAILED' })
  }
}

/**
 * Gives what a Standard Schema makes of `input`, or throws a `ValidationError`.
 * It returns a promise only if the schema does.
 * @throws 422 The input is not valid.
 */
export function validateInput<Schema extends StandardSchemaV1>(
  schema: Schema,
  input: unknown,
): StandardSchemaV1.InferOutput<Schema> | Promise<StandardSchemaV1.InferOutput<Schema>> {
  const result = schema['~standard'].validate(input)
  return isPromiseLike(result) ? Promise.resolve(result).then(outputOf) : outputOf(result)
}

function outputOf(result: StandardSchemaV1.Result<unknown>): unknown {
  if (!result.issues) return result.value
  const errors = new Map<string, string[]>()
  for (const { path = [], message } of result.issues.slice(0, MAX_ISSUES)) {
    const field = Array.from(path, (step) =>
      String(typeof step === 'object' ? step.key : step),
    ).join('.')
    errors.set(field, [...(errors.get(field) ?? []), message])
  }
  throw new ValidationError(Object.fromEntries(errors))
}
