import { Connector, type Hooks } from './connector.js'
import { every } from './frequency.js'
import type { Settings } from './pool-options.js'
import { WaitQueue } from './wait-queue.js'
import type { Entry } from './lease.js'

const LONGEST_SWEEP_MS = 5000

/** Keeps the connections that are not leased: pings them, and closes those that stay idle. */
export class EntryStore<T> {
  readonly queue: WaitQueue<Entry<T>>
  readonly connector: Connector<T>
  /**
   * Least recently used first. Callers take from the end, so that the surplus stays idle and can
   * be closed. generic-pool's own list would not do: it cannot take out a particular entry.
   */
  readonly idle: Entry<T>[] = []
  closed = false
  /** Entries that are being pinged or disconnected, and so will soon be free. */
  inMaintenance = 0
  readonly #entries: Entry<T>[] = []
  readonly #settings: Settings
  #pinging = false

  constructor(hooks: Hooks<T>, settings: Settings) {
    this.#settings = settings
    this.queue = new WaitQueue(() => this.#createEntry(), settings.max, settings.waitMs)
    this.connector = new Connector(hooks, settings)
  }

  /** Starts the timers. Returns the functions that stop them. */
  start(): (() => void)[] {
    const { idleMs, heartbeatMs } = this.#settings
    const sweepMs = Math.min(Math.ceil(idleMs / 4), LONGEST_SWEEP_MS)
    const stops = [every(sweepMs, () => void this.shrink(idleMs, Infinity))]
    if (heartbeatMs) stops.push(every(heartbeatMs, () => void this.#pingIdle()))
    return stops
  }

  /** Passes an entry to the first waiting caller, or keeps it idle. */
  put(entry: Entry<T>, used: boolean): void {
    if (this.closed) void this.discard(entry)
    else if (!entry.open || this.queue.shortfall > 0) this.queue.release(entry)
    else this.#addIdle(entry, used)
  }

  /** The entry stays taken until its connection has closed, so the server never sees one too many. */
  async discard(entry: Entry<T>): Promise<void> {
    this.inMaintenance++
    await this.connector.disconnect(entry)
    this.inMaintenance--
    this.queue.release(entry)
  }

  /** Closes up to `limit` connections unused for `idleMs`, oldest first, down to the minimum. */
  async shrink(idleMs: number, limit: number): Promise<void> {
    const cutOff = performance.now() - idleMs
    const stale = this.idle.findLastIndex((entry) => entry.lastUsed <= cutOff) + 1
    const count = Math.min(stale, limit, this.connector.open - this.#settings.min)
    await Promise.all(this.idle.splice(0, count).map((entry) => this.discard(entry)))
  }

  /** Checks an entry before it is leased. Synchronous if the `validate` hook is. */
  validate(entry: Entry<T>): boolean | Promise<boolean> {
    return entry.open !== undefined && !this.closed && this.connector.check(entry, 'validate')
  }

  /**
   * Gives `entry` if it proves valid, else a valid idle one, else a new connection. It does not go
   * back to the queue, so the caller keeps its turn.
   */
  async findWorking(entry: Entry<T>, valid: boolean | Promise<boolean>): Promise<Entry<T>> {
    if ((await valid) || this.closed) return entry
    const next = this.idle.pop()
    if (next) {
      void this.discard(entry)
      return this.findWorking(next, this.validate(next))
    }
    try {
      if (entry.open) await this.connector.disconnect(entry, true)
      if (!this.closed) await this.connector.connect(entry, true)
      return entry
    } catch (error) {
      this.queue.release(entry)
      throw error
    }
  }

  close(): void {
    this.closed = true
    void this.queue.rejectAll()
    for (const entry of this.idle.splice(0)) void this.discard(entry)
  }

  /** Stops waiting for hooks, and closes the connections that are still leased. */
  abort(): void {
    this.connector.abort()
    for (const entry of this.#entries) entry.lease?.destroy()
  }

  #createEntry(): Entry<T> {
    const entry = { open: undefined, lease: undefined, lastUsed: 0 }
    this.#entries.push(entry)
    return entry
  }

  #addIdle(entry: Entry<T>, used: boolean): void {
    if (used) entry.lastUsed = performance.now()
    const last = this.idle.at(-1)
    this.idle.push(entry)
    if (last && last.lastUsed > entry.lastUsed) this.idle.sort((a, b) => a.lastUsed - b.lastUsed)
  }

  /** One connection at a time, so that the others stay available. */
  async #pingIdle(): Promise<void> {
    if (this.#pinging) return
    this.#pinging = true
    for (const entry of this.idle.slice()) {
      const position = this.idle.indexOf(entry)
      if (position === -1) continue
      this.idle.splice(position, 1)
      this.inMaintenance++
      if (!(await this.connector.check(entry, 'ping'))) await this.#replace(entry)
      this.inMaintenance--
      this.put(entry, false)
    }
    this.#pinging = false
  }

  async #replace(entry: Entry<T>): Promise<void> {
    await this.connector.disconnect(entry)
    if (this.closed || this.connector.open >= this.#settings.min) return
    await this.connector.connect(entry, false).catch(this.#settings.warn)
  }
}
