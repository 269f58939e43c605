import { deserialize, serialize } from 'node:v8'
import { TenonError } from '@tenonjs/contracts'
import type { AppRecipe } from '@tenonjs/contracts/internal'
import type { PackedError } from './error-transfer.js'

/** What a thread is started with. */
export interface ThreadData {
  readonly recipe: AppRecipe | undefined
  /** The name of the pool's `BroadcastChannel`, which carries `Notice`s. */
  readonly channel: string
  readonly maxBytes: number
  readonly sourceMaps: boolean
}

/** A function in a module, or a service's method. `file` is absent for a class outside `app/`. */
export type Address = { readonly method: string } & (
  { readonly module: string } | { readonly className: string; readonly file: string | undefined }
)

export interface TaskRequest {
  readonly id: number
  /** `'Reports.build'`. */
  readonly name: string
  readonly address: Address
  readonly args: Uint8Array
  /** The positions of the arguments that are `AbortSignal`s. */
  readonly signals: readonly number[]
  /** Whether the caller has already run the aspects outside `@Task`. */
  readonly intercepted: boolean
  readonly requestId: string | undefined
  readonly locale: string | undefined
  readonly headers: Readonly<Record<string, string>>
}

export type TaskReply = { readonly result: Uint8Array } | { readonly error: PackedError }

export type Notice =
  | { readonly type: 'started'; readonly id: number }
  | { readonly type: 'publish'; readonly channel: string; readonly json: string }
  | { readonly type: 'close' }
  | { readonly type: 'closed'; readonly threadId: number }

/** Unlike `postMessage`, this copies at once, keeps a `Buffer` one, and tells the size. */
export function encode(value: unknown, what: string, maxBytes: number): Uint8Array {
  let bytes: Uint8Array
  try {
    bytes = serialize(value)
  } catch {
    // The cause would quote the value.
    throw new TenonError('TENON_INVALID_TASK_DATA', `${what} cannot be copied between threads`, {
      hint: 'Pass plain data: no function, symbol, promise, proxy, stream or shared memory.',
    })
  }
  if (bytes.length <= maxBytes) return bytes
  throw new TenonError(
    'TENON_INVALID_TASK_DATA',
    `${what}: ${bytes.length} bytes, of ${maxBytes} allowed`,
    {
      hint: "Pass a file's path or a row's id in its place, or raise task.maxSize.",
    },
  )
}

export const decode = (bytes: Uint8Array): unknown => deserialize(bytes)
