import { delimiterFramer, lengthFramer, type Framer } from '@tenonjs/socket'

export const PROTOCOLS = [
  'jsonrpc-http',
  'jsonrpc',
  'jsonrpc-tcp-length-check',
  'multiplex',
] as const

export type RpcProtocol = (typeof PROTOCOLS)[number]

export const framerOf = (protocol: RpcProtocol): Framer =>
  protocol === 'jsonrpc' ? delimiterFramer('\r\n') : lengthFramer()

export const CODES = {
  parse: -32_700,
  request: -32_600,
  method: -32_601,
  params: -32_602,
  internal: -32_603,
  thrown: -32_000,
} as const

/** The key of trace headers in a call's context. */
export const CARRIER = 'tracer.carrier'

/**
 * In a call's context, it asks the server to send this same text before a shutdown closes the
 * connection. That says that no call which is still unanswered has run.
 */
export const GOODBYE = 'tenon.goodbye'

export interface ErrorObject {
  readonly code: number
  readonly message: string
  readonly data?: unknown
}

export type Outcome = { readonly result: unknown } | { readonly error: ErrorObject }

/** An error that the caller may see. Any other reaches it as "Internal error". */
export class RpcError extends Error {
  override readonly name = 'RpcError'
  readonly code: number
  readonly data: unknown

  constructor(code: number, message: string, data?: unknown) {
    super(message)
    this.code = code
    this.data = data
  }
}

/** Hyperf's name for a method: `UserProfileService` and `find` give `/user_profile/find`. */
export function methodPath(service: string, method: string): string {
  const name = service.replace(/Service$/, '').replaceAll(/(?<!^)[A-Z]/g, '_$&')
  return `/${name.toLowerCase()}/${method}`
}

/** A message of `multiplex` starts with its channel. Channel 0 is for heartbeats. */
export function onChannel(channel: number, text: string): Buffer {
  const message = Buffer.from(`\0\0\0\0${text}`)
  message.writeUInt32BE(channel)
  return message
}
