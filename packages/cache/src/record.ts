/**
 * A load's right to store its result. It lives in the entry's own key, so whatever deletes,
 * replaces or clears that key revokes it in the same step, in any store.
 */
export interface Lease {
  /** Random, and never seen again once revoked. */
  readonly token: string
  /** Goes up when another process takes over. An earlier loader may still store, but not renew. */
  readonly turn: number
  /** The time at which the loader counts as dead, unless it renews. */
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

export const EMPTY_RECORD: CacheRecord = { expiresAt: Infinity }

/** A value that expires `ttlMs` from now. */
export function valueRecord(payload: string | undefined, ttlMs: number): CacheRecord {
  return { payload, expiresAt: Date.now() + ttlMs }
}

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
  // A record with a lease stays in the store after its value has expired, so check that here.
  return payload && expiresAt > Date.now()
    ? { payload, expiresAt, lease }
    : { ...EMPTY_RECORD, lease }
}
