import { on, once } from 'node:events'
import type { Socket } from 'node:net'
import type { Duplex } from 'node:stream'
import { TenonError } from '@tenonjs/contracts'
import { withDeadline } from '@tenonjs/support'

/** The client's end of a WebSocket. */
export interface TestSocket extends AsyncDisposable {
  /** Text and bytes are sent as they are, and anything else as JSON. */
  send(data: unknown): void
  /** The next message, as text. It rejects if the socket closes first, or after five seconds. */
  receive(): Promise<string>
  receiveJson<T = unknown>(): Promise<T>
  /** Resolves when either side has closed it. */
  readonly closed: Promise<{ code: number; reason: string }>
  close(code?: number): Promise<void>
}

const WAIT_MS = 5000

const failure = (summary: string): TenonError => new TenonError('TENON_TEST_REQUEST', summary)

export async function openSocket(
  url: URL,
  headers: Record<string, string>,
  connection: Duplex,
): Promise<TestSocket> {
  const { WebSocket } = await import('ws')
  const socket = new WebSocket(url, { headers, createConnection: () => connection as Socket })
  const messages = on(socket, 'message', { close: ['close'] }) as AsyncIterator<[Buffer]>
  const closed: TestSocket['closed'] = new Promise((resolve) =>
    socket.on('close', (code, reason) => resolve({ code, reason: String(reason) })),
  )
  await once(socket, 'open').catch((error: Error) =>
    Promise.reject(failure(`${url.pathname} did not open: ${error.message}`)),
  )

  // A wait that timed out must not swallow the message that comes later.
  let waiting: ReturnType<typeof messages.next> | undefined
  const receive = async (): Promise<string> => {
    const next = await withDeadline((waiting ??= messages.next()), WAIT_MS, () =>
      failure(`no message came in ${WAIT_MS}ms`),
    )
    waiting = undefined
    if (next.done) throw failure(`the socket closed with ${(await closed).code}`)
    return String(next.value[0])
  }
  const close = async (code = 1000): Promise<void> => {
    socket.close(code)
    await closed
  }
  return {
    send: (data) =>
      socket.send(
        typeof data === 'string' || data instanceof Uint8Array ? data : JSON.stringify(data),
      ),
    receive,
    receiveJson: async <T>() => JSON.parse(await receive()) as T,
    closed,
    close,
    [Symbol.asyncDispose]: () => close(),
  }
}
