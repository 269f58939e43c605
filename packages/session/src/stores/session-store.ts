import { markAbstract } from '@tenonjs/contracts'

/**
 * Where sessions are kept: all that a driver has to implement. Ids are 40 lower-case hexadecimal
 * digits, and payloads are printable ASCII. A payload whose time is up counts as absent.
 * A store that cannot answer must throw.
 */
export abstract class SessionStore {
  /** The payload, which from now on lives for another `ttlMs`. */
  abstract read(id: string, ttlMs: number): Promise<string | undefined>

  /**
   * Atomically replaces the payload with `next`, if it is exactly `expected`.
   * `undefined` stands for no payload, so this creates and deletes too.
   * @returns whether it did. After `false` the caller reads again and retries.
   */
  abstract swap(
    id: string,
    expected: string | undefined,
    next: string | undefined,
    ttlMs: number,
  ): Promise<boolean>

  /** Deletes expired payloads and counts them. A store that expires them itself needs none. */
  sweep?(): Promise<number>
}

markAbstract(SessionStore)

/** An expiry is renewed once a minute, or every `lifetime / 20` if that is shorter. */
export const renewalInterval = (lifetimeMs: number): number =>
  Math.min(60_000, Math.floor(lifetimeMs / 20))
