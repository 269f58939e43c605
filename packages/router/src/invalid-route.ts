import { TenonError } from '@tenonjs/contracts'

export const IMPORT_HINT = 'If it is imported, look for a circular import.'

export function invalidRoute(summary: string, hint: string): TenonError {
  return new TenonError('TENON_INVALID_ROUTE', summary, { hint })
}
