import { messageOf } from '@tenonjs/contracts'
import { assertShape, shape, parseDuration, type Duration } from '@tenonjs/support'
import type { StoreEntry } from '../cache-store.js'
import { ioredisDialect } from './ioredis-dialect.js'
import type { Dialect, Listener, RedisCacheClient } from './redis-client.js'
import { CHANGE, READ_WITH_TTL, WRONG_TYPE } from './scripts.js'
import { tenonDialect } from './tenon-dialect.js'
import { Watchdog } from './watchdog.js'

export type Notice = readonly [channel: string, message: string]

const SILENT: Notice = ['', '']
const clientShape = shape.methods('get', 'eval', 'unlink')

/** Entries in Redis, for the plain and the tiered store. */
export class RedisEntries {
  readonly #client: RedisCacheClient
  readonly #dialect: Dialect
  readonly #timeoutMs: number
  readonly #watchdog: Watchdog

  constructor(client: RedisCacheClient, timeout: Duration = '1s') {
    assertShape(clientShape, client, 'Redis client')
    this.#client = client
    this.#dialect = 'scanKeys' in client ? tenonDialect(client) : ioredisDialect(client)
    this.#timeoutMs = parseDuration(timeout)
    this.#watchdog = new Watchdog(this.#timeoutMs, client, this.#dialect)
  }

  get(key: string): Promise<string | undefined> {
    return this.#read(() => this.#client.get(key)).then((text) => text ?? undefined, orWrongType)
  }

  async getWithTtl(key: string): Promise<StoreEntry | undefined> {
    const reply = await this.#read(() => this.#client.eval(READ_WITH_TTL, 1, key)).catch(
      (error: unknown) => [-1, orWrongType(error)],
    )
    // A missing key is null in one version of the protocol and false in the other.
    const [ttlMs, text] = reply as [number, unknown]
    return typeof text === 'string' ? { text, ttlMs: ttlMs < 0 ? undefined : ttlMs } : undefined
  }

  async put(key: string, entry: StoreEntry | undefined, notice?: Notice): Promise<void> {
    if (notice) await this.#change(key, 'always', '', entry, notice)
    else if (!entry) await this.#watchdog.run(() => this.#client.unlink(key))
    else await this.#watchdog.run(() => this.#set(key, entry))
  }

  async swap(
    key: string,
    expected: string | undefined,
    next: StoreEntry | undefined,
    notice = SILENT,
  ): Promise<boolean> {
    if (expected === undefined) return this.#change(key, 'absent', '', next, notice)
    if (await this.#change(key, 'equal', expected, next, notice)) return true
    // Bytes that are not UTF-8, written by some other program, do not survive being read as text.
    if (!expected.includes('\ufffd')) return false
    const bytes = await this.#watchdog.run(() => this.#client.getBuffer(key))
    return bytes?.toString() === expected && this.#change(key, 'equal', bytes, next, notice)
  }

  async clear(prefix: string): Promise<void> {
    for await (const keys of this.#dialect.scan(prefix, (command) => this.#watchdog.run(command))) {
      // One command cannot span the slots of a Cluster.
      const groups = this.#dialect.isCluster ? keys.map((key) => [key]) : [keys]
      await Promise.all(
        groups.map((group) => this.#watchdog.run(() => this.#client.unlink(...group))),
      )
    }
  }

  async publish([channel, message]: Notice): Promise<void> {
    await this.#watchdog.run(() => this.#client.publish(channel, message))
  }

  subscribe(channel: string, listener: Listener): Promise<() => void> {
    return this.#dialect.subscribe(channel, listener, this.#timeoutMs)
  }

  /** Reads give up at once in a known outage. Writes always try: losing one costs more than waiting. */
  #read<T>(command: () => Promise<T>): Promise<T> {
    if (this.#dialect.isOffline()) return Promise.reject(new Error('Redis is not connected'))
    if (this.#watchdog.isStalled()) return Promise.reject(new Error('Redis is not answering'))
    this.#dialect.gather()
    return this.#watchdog.run(command)
  }

  #set(key: string, { text, ttlMs }: StoreEntry): Promise<unknown> {
    return ttlMs === undefined ? this.#client.set(key, text) : this.#client.psetex(key, ttlMs, text)
  }

  async #change(
    key: string,
    condition: 'always' | 'absent' | 'equal',
    expected: string | Buffer,
    next: StoreEntry | undefined,
    notice: Notice,
  ): Promise<boolean> {
    const ttl = next ? (next.ttlMs ?? 'forever') : 'delete'
    const args = [condition, expected, ttl, next?.text ?? '', ...notice]
    return Number(await this.#watchdog.run(() => this.#client.eval(CHANGE, 1, key, ...args))) === 1
  }
}

function orWrongType(error: unknown): string {
  if (messageOf(error).includes('WRONGTYPE')) return WRONG_TYPE
  throw error
}
