import { messageOf, TenonError } from '@tenonjs/contracts'
import type { Outcome, RpcProtocol } from '../protocol.js'

export interface Call {
  readonly path: string
  /** As JSON. */
  readonly params: string
  readonly context: string
  /** W3C headers. */
  readonly trace: Readonly<Record<string, string>>
}

/** The way to one node. */
export interface Transport {
  /** Rejects with an `RpcUnavailableError`. */
  send(call: Call): Promise<Outcome>
  close(): Promise<void>
}

export interface TransportOptions {
  readonly protocol: RpcProtocol
  readonly host: string
  readonly port: number
  readonly timeoutMs: number
  readonly heartbeatMs: number
  readonly maxBytes: number
  readonly maxConnections: number
}

/** A call got no answer. */
export class RpcUnavailableError extends TenonError {
  /** `false` only if it is certain that the method did not run. */
  readonly mayHaveRun: boolean

  constructor(reason: unknown, mayHaveRun: boolean) {
    super(
      'TENON_RPC_UNAVAILABLE',
      `the call got no answer: ${typeof reason === 'string' ? reason : messageOf(reason)}`,
    )
    this.mayHaveRun = mayHaveRun
  }
}

export function encodeCall(
  protocol: RpcProtocol,
  count: number,
  { path, params, context }: Call,
): string {
  // As long as Hyperf's. JSON.parse would add each shorter one to V8's table of strings, which is slow.
  const id = String(count).padStart(13, '0')
  const name = JSON.stringify(path)
  if (protocol === 'multiplex')
    return `{"id":"${id}","path":${name},"data":${params},"extra":[],"context":${context}}`
  return `{"jsonrpc":"2.0","id":"${id}","method":${name},"params":${params},"context":${context}}`
}

export function decodeAnswer(text: string): Outcome & { readonly id?: unknown } {
  try {
    const answer = JSON.parse(text) as Outcome
    if ('result' in answer || typeof answer.error.code === 'number') return answer
  } catch {
    // The parser's message would quote the answer.
  }
  throw new Error('the answer is not that of an RPC server')
}
