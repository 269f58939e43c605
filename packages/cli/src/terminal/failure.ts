import { inspect } from 'node:util'
import { sanitizeError, TenonError } from '@tenonjs/contracts'

const MAX_FRAMES = 8
const MAX_CAUSES = 10
const FRAMEWORK =
  /node:|[\\/]node_modules[\\/]|[\\/]packages[\\/][\w-]+[\\/]dist[\\/]|<anonymous>\)|\(index \d+\)/

/** Tenon's errors as they read, with the lines of the app's own code that led to them. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof TenonError)) return inspect(sanitizeError(error))
  let origin: Error = error
  for (let depth = 0; origin.cause instanceof Error && depth < MAX_CAUSES; depth++)
    origin = origin.cause
  const frames = (origin.stack ?? '')
    .split('\n')
    .filter((line) => /^\s+at /.test(line) && !FRAMEWORK.test(line))
  return [error.message, ...frames.slice(0, MAX_FRAMES)].join('\n')
}
