import { Connector, type Hooks } from './connector.js'
import { every } from './period.js'
import type { Settings } from './pool-options.js'
import { Slots, type Slot } from './slots.js'

const LONGEST_SWEEP_MS = 5000

/** The connections that nobody holds: it keeps them, pings them and closes the surplus. */
export class Stock<T> {
  readonly slots: Slots<T>
  readonly connector: Connector<T>
  closed = false
  /** Slots that are being pinged or emptied, and so are about to be free. */
  inUpkeep = 0
  readonly #settings: Settings
  #beating = false

  constructor(hooks: Hooks<T>, settings: Settings) {
    this.#settings = settings
    this.slots = new Slots(settings)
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

  put(slot: Slot<T>): void {
    if (this.closed) void this.discard(slot)
    else this.slots.giveBack(slot)
  }

  /** The slot stays taken until its connection has closed, so the server never sees one too many. */
  async discard(slot: Slot<T>): Promise<void> {
    this.inUpkeep++
    await this.connector.disconnect(slot)
    this.inUpkeep--
    this.slots.giveBack(slot)
  }

  /** Closes up to `limit` connections unused for `idleMs`, oldest first, down to the minimum. */
  async shrink(idleMs: number, limit: number): Promise<void> {
    const { idle } = this.slots
    const cutOff = performance.now() - idleMs
    const stale = idle.findLastIndex((slot) => slot.lastUsed <= cutOff) + 1
    const count = Math.min(stale, limit, this.connector.open - this.#settings.min)
    await Promise.all(idle.splice(0, count).map((slot) => this.discard(slot)))
  }

  close(): void {
    this.closed = true
    this.slots.wakeAll()
    for (const slot of this.slots.idle.splice(0)) void this.discard(slot)
  }

  /** One connection at a time, so that the others stay available. */
  async #beat(): Promise<void> {
    if (this.#beating) return
    this.#beating = true
    for (const slot of this.slots.idle.slice()) {
      if (!this.slots.take(slot)) continue
      this.inUpkeep++
      if (!(await this.connector.check(slot, 'ping'))) await this.#replace(slot)
      this.inUpkeep--
      this.put(slot)
    }
    this.#beating = false
  }

  async #replace(slot: Slot<T>): Promise<void> {
    await this.connector.disconnect(slot)
    if (this.closed || this.connector.open >= this.#settings.min) return
    await this.connector.connect(slot, false).catch(this.#settings.warn)
  }
}
