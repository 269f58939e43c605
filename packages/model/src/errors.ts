import { TenonError } from '@tenonjs/contracts'
import { nearestName } from '@tenonjs/support'

export function invalidModel(summary: string, hint: string): TenonError {
  return new TenonError('TENON_INVALID_MODEL', summary, { hint })
}

export function invalidQuery(summary: string, hint: string): TenonError {
  return new TenonError('TENON_INVALID_QUERY', summary, { hint })
}

export function unknownName(
  model: string,
  kind: 'column' | 'relation' | 'scope',
  name: unknown,
  known: Iterable<string>,
): TenonError {
  const names = [...known]
  const nearest = nearestName(String(name), names)
  return invalidQuery(
    `${model} has no ${kind} ${JSON.stringify(String(name).slice(0, 64))}`,
    nearest ? `Did you mean "${nearest}"?` : `It has: ${names.join(', ') || 'none'}.`,
  )
}

/** It names the value's type only, as the value may be a secret. */
export function invalidValue(label: string, expected: string, value: unknown): TenonError {
  const type = Array.isArray(value) ? 'list' : typeof value
  const actual = value == null ? String(value) : `this ${type}`
  return new TenonError('TENON_INVALID_MODEL_VALUE', `${label} must be ${expected}, not ${actual}`)
}

/** No row has the key or meets the conditions. It answers 404. */
export class ModelNotFoundError extends TenonError {
  readonly status = 404
  readonly expose = true

  constructor(readonly model: string) {
    super('TENON_MODEL_NOT_FOUND', `${model} not found`)
  }
}

/** A hook or a listener refused a write, and nothing was written. It answers 409. */
export class ModelVetoedError extends TenonError {
  readonly status = 409
  readonly expose = true

  constructor(
    readonly model: string,
    reason: string,
  ) {
    super('TENON_MODEL_VETOED', reason)
  }
}
