import { Readable } from 'node:stream'
import { afterCommit } from '@tenonjs/context'
import { markAbstract, TenonError, WorkerBus, type Application } from '@tenonjs/contracts'
import type { Redis } from '@tenonjs/redis'
import { importComponent } from '@tenonjs/support/component'
import { assertRoom, toPayload, type Member, type Rooms } from './rooms.js'
import type { WebSocketConfig } from './websocket-config.js'

/** What travels between processes. They may be of different releases, so only add to it. */
interface Envelope {
  readonly v: 1
  readonly room: string
  readonly data: string
  readonly binary: boolean
  readonly except?: string | undefined
}

const BUS_CHANNEL = 'tenon:broadcast'
const MAX_BYTES = 512 * 1024
const MAX_UNREAD_EVENTS = 1000

export const LISTEN: unique symbol = Symbol('listen')

/** Sends to the sockets and event streams of a room, in whichever process they are. */
export class Broadcaster {
  readonly #app: Application
  readonly #rooms: Rooms
  readonly #settings: NonNullable<WebSocketConfig['broadcast']>
  #listening: Promise<unknown> | undefined

  /** @internal */
  constructor(app: Application, rooms: Rooms) {
    this.#app = app
    this.#rooms = rooms
    this.#settings = app.config.get('websocket.broadcast')
  }

  /**
   * In a database transaction, `send` waits for the commit, so that nobody hears of a row too early.
   * @param options.except A socket that does not get it, such as the sender's.
   */
  to(
    room: string,
    options: { readonly except?: { readonly id: string } } = {},
  ): { send(data: unknown): Promise<void> } {
    assertRoom(room)
    return {
      send: async (data) => {
        const { bytes, binary } = toPayload(data)
        if (bytes.length > MAX_BYTES)
          throw new TenonError(
            'TENON_INVALID_OPTIONS',
            `a broadcast has ${bytes.length} bytes, and the limit is ${MAX_BYTES}`,
          )
        const envelope: Envelope = {
          v: 1,
          room,
          binary,
          data: bytes.toString(binary ? 'base64' : 'utf8'),
          except: options.except?.id,
        }
        await afterCommit(() => this.#publish(envelope))
      },
    }
  }

  /** A room's text messages, for `HttpResponse.events`. It ends for a reader who is 1,000 behind. */
  async events(room: string): Promise<AsyncIterable<string>> {
    await this[LISTEN]()
    const stream = new Readable({ objectMode: true, highWaterMark: MAX_UNREAD_EVENTS, read() {} })
    const leave = (): void => this.#rooms.leave(room, member)
    const member: Member = {
      deliver({ bytes, binary }) {
        if (binary || stream.push(bytes.toString())) return
        leave()
        stream.push(null)
      },
    }
    this.#rooms.join(room, member)
    return stream.on('close', leave)
  }

  /** Starts to receive, the first time that anyone in this process could be in a room. */
  [LISTEN](): Promise<unknown> {
    return (this.#listening ??= this.#listen().catch((error: unknown) => {
      this.#listening = undefined
      throw error
    }))
  }

  async #publish(envelope: Envelope): Promise<void> {
    if (this.#settings.driver === 'redis')
      await (await this.#redis()).publish(this.#settings.channel!, JSON.stringify(envelope))
    else this.#app.container.get(WorkerBus).publish(BUS_CHANNEL, envelope)
  }

  async #listen(): Promise<unknown> {
    const receive = ({ v, room, data, binary, except }: Envelope): void => {
      if (v === 1)
        this.#rooms.deliver(
          room,
          { bytes: Buffer.from(data, binary ? 'base64' : 'utf8'), binary },
          except,
        )
    }
    if (this.#settings.driver !== 'redis')
      return this.#app.container.get(WorkerBus).subscribe(BUS_CHANNEL, receive)
    return (await this.#redis()).subscribe(this.#settings.channel!, (json) =>
      receive(JSON.parse(json) as Envelope),
    )
  }

  async #redis(): Promise<Redis> {
    const peer = { name: '@tenonjs/redis', neededBy: 'broadcasts between machines' }
    const manager = await importComponent(
      this.#app.container,
      () => import('@tenonjs/redis'),
      ({ RedisManager }) => RedisManager,
      peer,
    )
    return manager.connection(this.#settings.connection)
  }
}

markAbstract(Broadcaster)
