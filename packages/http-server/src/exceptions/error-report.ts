import { inspect } from 'node:util'
import { messageOf } from '@tenonjs/contracts'
import { HttpError, ValidationError } from '@tenonjs/http-message'
import { STATUS_CODES } from '../node-http.js'

/** What a client is told about a failure. */
export interface ErrorReport {
  readonly status: number
  readonly code?: string
  readonly message: string
  readonly errors?: ValidationError['errors']
  readonly debug?: { readonly message: string; readonly stack: string }
}

export function statusOf(error: unknown): number {
  if (error instanceof HttpError) return error.status
  // A bare `status` is often another server's answer. `expose` marks the http-errors convention.
  const { status, expose } = (error ?? {}) as { status?: number; expose?: unknown }
  const meant = typeof expose === 'boolean' && Number.isInteger(status)
  return meant && status! >= 400 && status! <= 599 ? status! : 500
}

export function reportOf(error: unknown, debug: boolean): ErrorReport {
  const report = publicReport(error, statusOf(error))
  if (!debug || report.status < 500) return report
  return { ...report, debug: { message: messageOf(error), stack: inspect(error) } }
}

function publicReport(error: unknown, status: number): ErrorReport {
  if (error instanceof HttpError) {
    const report = { status, code: error.code, message: error.summary }
    return error instanceof ValidationError ? { ...report, errors: error.errors } : report
  }
  const exposed = status < 500 && (error as { expose: boolean }).expose
  return { status, message: exposed ? messageOf(error) : (STATUS_CODES[status] ?? 'Error') }
}
