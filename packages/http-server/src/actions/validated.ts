import type { StandardSchemaV1 } from '@tenonjs/contracts'
import { validateInput, ValidationError } from '@tenonjs/http-message'

/** Validates with `schema`, and throws what `refusal` makes of its `ValidationError`. */
export function validated(
  schema: StandardSchemaV1,
  refusal: (error: ValidationError) => Error,
): (value: unknown) => unknown {
  const rethrow = (error: unknown): never => {
    throw error instanceof ValidationError ? refusal(error) : error
  }
  return (value) => {
    try {
      const result = validateInput(schema, value)
      return result instanceof Promise ? result.catch(rethrow) : result
    } catch (error) {
      return rethrow(error)
    }
  }
}
