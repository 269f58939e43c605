import { TenonError } from '@tenonjs/contracts'

export interface Token {
  readonly text: string
  /** From 1. */
  readonly position: number
}

const MAX_LENGTH = 10_000

export const NUMBER: RegExp = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/
export const BINDING: RegExp = /^\[(\w+)\]$/

/** It quotes no part of the expression, which may hold a user's values. */
export function malformed(problem: string, token?: Token): TenonError {
  return new TenonError(
    'TENON_INVALID_EXPRESSION',
    token ? `${problem} at position ${token.position}` : problem,
  )
}

export function tokenize(expression: string, pattern: RegExp): Token[] {
  if (typeof expression !== 'string' || expression.length > MAX_LENGTH)
    throw malformed(`an expression must be text of ${MAX_LENGTH} characters at most`)
  const tokens = [...expression.matchAll(pattern)].map((match) => ({
    text: match[0],
    position: match.index + 1,
  }))
  if (tokens.length === 0) throw malformed('the expression is empty')
  return tokens
}
