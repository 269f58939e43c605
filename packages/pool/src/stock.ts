import { Connector, type Hooks } from './connector.js'
import { every } from './every.js'
import type { Settings } from './pool-options.js'
import { SlotQueue } from './slot-queue.js'
import type { Slot } from './slot.js'

const LONGEST_SWEEP_MS = 5000

/** The connections that nobody holds: it keeps them, pings them and closes the surplus. */
export class Stock<T> {
  readonly queue: SlotQueue<Slot<T>>
  readonly connector: Connector<T>
  /**
   * Kept here because generic-pool cannot give back a particular one. The least recently used is
   * first, and taking from the end lets the surplus grow old.
   */
  readonly idle: Slot<T>[] = []
  closed = false
  /** Slots that are being pinged or emptied, and so are about to be free. */
  inUpkeep = 0
  readonly #slots: Slot<T>[] = []
  readonly #settings: Settings
  #beating = false

  constructor(hooks: Hooks<T>, settings: Settings) {
    this.#settings = settings
    this.queue = new SlotQueue(() => this.#makeSlot(), settings.max, settings.waitMs)
    this.connector = new Connector(hooks, settings)
  }

  /** Starts the timers. Returns the functions that stop them. */
  start(): (() => void)[] {
    const { idleMs, heartbeatMs } = this.#settings
    const sweepMs = Math.min(Math.ceil(idleMs / 4), LONGEST_SWEEP_MS)
    const stops = [every(sweepMs, () => void this.shrink(idleMs, Infinity))]
    if (heartbeatMs) stops.push(every(heartbeatMs, () => void this.#beat()))
    return stops
  }

  /** Passes a slot to the first in the queue, or keeps it. */
  put(slot: Slot<T>, used: boolean): void {
    if (this.closed) void this.discard(slot)
    else if (!slot.open || this.queue.shortfall > 0) this.queue.release(slot)
    else this.#keep(slot, used)
  }

  /** The slot stays taken until its connection has closed, so the server never sees one too many. */
  async discard(slot: Slot<T>): Promise<void> {
    this.inUpkeep++
    await this.connector.disconnect(slot)
    this.inUpkeep--
    this.queue.release(slot)
  }

  /** Closes up to `limit` connections unused for `idleMs`, oldest first, down to the minimum. */
  async shrink(idleMs: number, limit: number): Promise<void> {
    const cutOff = performance.now() - idleMs
    const stale = this.idle.findLastIndex((slot) => slot.lastUsed <= cutOff) + 1
    const count = Math.min(stale, limit, this.connector.open - this.#settings.min)
    await Promise.all(this.idle.splice(0, count).map((slot) => this.discard(slot)))
  }

  close(): void {
    this.closed = true
    void this.queue.turnAwayAll()
    for (const slot of this.idle.splice(0)) void this.discard(slot)
  }

  /** Stops waiting for hooks, and closes the connections that are still leased. */
  abandon(): void {
    this.connector.abandon()
    for (const slot of this.#slots) slot.holder?.destroy()
  }

  #makeSlot(): Slot<T> {
    const slot = { open: undefined, holder: undefined, lastUsed: 0 }
    this.#slots.push(slot)
    return slot
  }

  #keep(slot: Slot<T>, used: boolean): void {
    if (used) slot.lastUsed = performance.now()
    const last = this.idle.at(-1)
    this.idle.push(slot)
    if (last && last.lastUsed > slot.lastUsed) this.idle.sort((a, b) => a.lastUsed - b.lastUsed)
  }

  /** One connection at a time, so that the others stay available. */
  async #beat(): Promise<void> {
    if (this.#beating) return
    this.#beating = true
    for (const slot of this.idle.slice()) {
      const position = this.idle.indexOf(slot)
      if (position === -1) continue
      this.idle.splice(position, 1)
      this.inUpkeep++
      if (!(await this.connector.check(slot, 'ping'))) await this.#replace(slot)
      this.inUpkeep--
      this.put(slot, false)
    }
    this.#beating = false
  }

  async #replace(slot: Slot<T>): Promise<void> {
    await this.connector.disconnect(slot)
    if (this.closed || this.connector.open >= this.#settings.min) return
    await this.connector.connect(slot, false).catch(this.#settings.warn)
  }
}
