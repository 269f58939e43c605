import { untilUncontended } from '../contention.js'
import type { CacheRecord, Lease } from '../record.js'
import type { Records, Snapshot } from '../records.js'

type Change = (
  record: CacheRecord,
  lease: Lease,
) => CacheRecord | undefined | Promise<CacheRecord | undefined>

/** A key that can be written only while it carries one lease's token. */
export class LeasedKey {
  readonly #records: Records
  readonly #key: string
  readonly #token: string
  #seen: Snapshot

  constructor(records: Records, key: string, token: string, seen: Snapshot) {
    this.#records = records
    this.#key = key
    this.#token = token
    this.#seen = seen
  }

  /** Writes what `change` makes of the record, unless that is nothing or the lease is revoked. */
  update(change: Change, loading = false): Promise<boolean> {
    return untilUncontended(this.#key, async () => {
      const seen = this.#seen
      const { lease } = seen.record
      const next = lease?.token === this.#token ? await change(seen.record, lease) : undefined
      if (!next) return false
      const written = await this.#records.replace(this.#key, seen, next, loading)
      this.#seen = written ?? (await this.#records.read(this.#key))
      return written && true
    })
  }
}
