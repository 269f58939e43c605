import { Logger, type Application } from '@tenonjs/contracts'
import type { TcpConnection, TcpHandler } from '@tenonjs/socket'
import { isPlainObject } from '@tenonjs/support'
import { CODES, GOODBYE, onChannel, type Outcome, type RpcProtocol } from '../protocol.js'
import { failure, type Services } from './services.js'

type Fields = Record<string, unknown>

/** Reads the messages of one protocol, and writes their answers. */
export class Messages implements TcpHandler {
  constructor(
    private readonly protocol: RpcProtocol,
    private readonly services: Services,
    private readonly app: Application,
  ) {}

  async message(connection: TcpConnection, message: Buffer): Promise<void> {
    if (this.protocol !== 'multiplex') {
      const answer = await this.answer(message.toString(), connection.data)
      return answer === undefined ? undefined : connection.send(answer)
    }
    if (message.length < 4) return connection.close()
    const [channel, text] = [message.readUInt32BE(), message.toString('utf8', 4)]
    const answer =
      channel === 0 && text === 'ping' ? 'pong' : await this.answer(text, connection.data)
    if (answer !== undefined) await connection.send(onChannel(channel, answer))
  }

  async shutdown(connection: TcpConnection): Promise<void> {
    if (connection.data[GOODBYE])
      await connection.send(this.protocol === 'multiplex' ? onChannel(0, GOODBYE) : GOODBYE)
  }

  /** @returns nothing for notifications. */
  async answer(text: string, peer: Fields = {}): Promise<string | undefined> {
    let body: unknown
    try {
      body = JSON.parse(text)
    } catch {
      return this.#reply(null, failure(CODES.parse, 'Parse error'))
    }
    if (!Array.isArray(body)) return this.#answerOne(body, peer)
    const maxBatch = this.app.config.get<number>('rpc.maxBatch')
    if (body.length === 0 || body.length > maxBatch)
      return this.#reply(
        null,
        failure(CODES.request, 'Invalid Request', `a batch has 1 to ${maxBatch} calls`),
      )
    const answers = (await Promise.all(body.map((one) => this.#answerOne(one, peer)))).filter(
      Boolean,
    )
    return answers.length > 0 ? `[${answers.join(',')}]` : undefined
  }

  async #answerOne(request: unknown, peer: Fields): Promise<string | undefined> {
    const fields = (isPlainObject(request) ? request : {}) as Fields
    const { id, context } = fields
    const {
      jsonrpc,
      method,
      params = [],
    } = this.protocol === 'multiplex'
      ? { jsonrpc: '2.0', method: fields.path, params: fields.data }
      : fields
    const hasValidId = id == null || typeof id === 'string' || typeof id === 'number'
    if (
      jsonrpc !== '2.0' ||
      typeof method !== 'string' ||
      typeof params !== 'object' ||
      params === null ||
      !hasValidId
    )
      return this.#reply(
        hasValidId ? (id ?? null) : null,
        failure(CODES.request, 'Invalid Request'),
      )
    if ((context as Fields | null | undefined)?.[GOODBYE]) peer[GOODBYE] = true
    const outcome = await this.services.call(this.protocol, method, params as Fields, context)
    return id === undefined ? undefined : this.#reply(id, outcome, context !== undefined)
  }

  /** Only a caller that sent a context gets one, since a strict JSON-RPC client refuses other members. */
  #reply(id: unknown, outcome: Outcome, hasContext = false): string {
    const jsonrpc = this.protocol === 'multiplex' ? undefined : '2.0'
    try {
      return JSON.stringify({ jsonrpc, id, ...outcome, context: hasContext ? [] : undefined })
    } catch (error) {
      this.app.container
        .get(Logger)
        .error('The result of an RPC method cannot be written as JSON', { error })
      return this.#reply(id, failure(CODES.internal, 'Internal error'), hasContext)
    }
  }
}
