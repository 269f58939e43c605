/**
 * A load's right to store its result. It lives in the entry's own key, so whatever deletes,
 * replaces or clears that key revokes it in the same step, in any store.
 */
export interface Lease {
  /** Random, and never seen again once revoked. */
  readonly token: string
  /** Counts take-overs. Earlier holders may still store; only the latest renews or releases. */
  readonly turn: number
  /** When the holder counts as gone, unless it renews. */
  readonly until: number
  /** Whether another process waits for the result. */
  readonly awaited: boolean
}

/** What a key holds: a value, a lease, both or neither. */
export interface CacheRecord {
  readonly payload?: string | undefined
  /** `Infinity` for a value that does not expire. */
  readonly expiresAt: number
  readonly lease?: Lease | undefined
}

export const NOTHING: CacheRecord = { expiresAt: Infinity }

const VERSION = 't1|'
const LEASE = /^([\w-]+),(\d+),(\d+),([01])$/

/** `t1|<expiry>|<token>,<turn>,<until>,<awaited>|<payload>`, with absent parts left empty. */
export function formatRecord({ payload = '', expiresAt, lease }: CacheRecord): string {
  const held = lease ? `${lease.token},${lease.turn},${lease.until},${Number(lease.awaited)}` : ''
  return `${VERSION}${expiresAt === Infinity ? '' : expiresAt}|${held}|${payload}`
}

export function parseRecord(text: string): CacheRecord {
  const expiryEnd = text.indexOf('|', VERSION.length)
  const leaseEnd = text.indexOf('|', expiryEnd + 1)
  const expiresAt = Number(text.slice(VERSION.length, expiryEnd) || Infinity)
  if (!text.startsWith(VERSION) || expiryEnd < 0 || leaseEnd < 0 || Number.isNaN(expiresAt)) {
    throw new SyntaxError('not in a format that this version reads')
  }
  const payload = text.slice(leaseEnd + 1)
  if (leaseEnd === expiryEnd + 1) return { payload, expiresAt }
  const match = LEASE.exec(text.slice(expiryEnd + 1, leaseEnd))
  if (!match) throw new SyntaxError('its lease is damaged')
  const [, token = '', turn, until, awaited] = match
  const lease = { token, turn: Number(turn), until: Number(until), awaited: awaited === '1' }
  // The store keeps a leased record past its value's life, so its expiry does not settle this.
  return payload && expiresAt > Date.now() ? { payload, expiresAt, lease } : { ...NOTHING, lease }
}
