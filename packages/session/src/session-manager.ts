import { messageOf, type Logger } from '@tenonjs/contracts'
import { assertShape, parseDuration, parseSize, shape } from '@tenonjs/support'
import { CookieRenewals } from './cookie-renewals.js'
import type { Change } from './data/change.js'
import { invalidArgument } from './data/key-path.js'
import { OpenedDraft } from './opened-draft.js'
import { decode, isLive } from './payload.js'
import { SessionWriter, type Outcome } from './saving/session-writer.js'
import { SessionCookie } from './session-cookie.js'
import { DEFAULTS, SETTING_SHAPES, type SessionManagerOptions } from './session-options.js'
import { Session } from './session.js'
import { GuardedStore } from './stores/guarded-store.js'
import type { SessionStore } from './stores/session-store.js'
import { Sweeper } from './sweeper.js'

/** For this long, a read is taken as proof that the id is still current. */
const FRESH_MS = 100

const STORE = shape.methods('read', 'swap')
const OPTIONS = shape.object({ ...SETTING_SHAPES, logger: shape.methods('warn') })

const PROCESS_WARNINGS: Pick<Logger, 'warn'> = {
  warn: (message, fields) =>
    process.emitWarning(fields ? `${message}: ${messageOf(fields.error)}` : message),
}

/** Opens and saves sessions, for any HTTP server. */
export class SessionManager implements AsyncDisposable {
  readonly #store: GuardedStore
  readonly #writer: SessionWriter
  readonly #cookie: SessionCookie
  readonly #renewals: CookieRenewals
  readonly #logger: Pick<Logger, 'warn'>
  readonly #sweeper: Sweeper | undefined

  constructor(store: SessionStore, options: SessionManagerOptions = {}) {
    assertShape(STORE, store, 'session store')
    assertShape(OPTIONS, options, 'session options')
    const { lifetime = DEFAULTS.lifetime, sweepInterval = DEFAULTS.sweepInterval } = options
    const lifetimeMs = parseDuration(lifetime)
    const timeoutMs = parseDuration(options.timeout ?? DEFAULTS.timeout)
    this.#store = new GuardedStore(store, lifetimeMs, timeoutMs)
    this.#writer = new SessionWriter(this.#store, parseSize(options.maxSize ?? DEFAULTS.maxSize))
    this.#cookie = new SessionCookie(lifetime, options.cookie)
    this.#renewals = new CookieRenewals(lifetimeMs)
    this.#logger = options.logger ?? PROCESS_WARNINGS
    if (sweepInterval === false || !store.sweep) return
    this.#sweeper = new Sweeper(store, parseDuration(sweepInterval), (error) =>
      this.#logger.warn('Sweeping expired sessions failed', { error }),
    )
  }

  /**
   * The session that a request's `Cookie` header names, or else a new one.
   * @throws HttpError with status 503 if the store is down.
   */
  async open(cookieHeader: string | undefined): Promise<Session> {
    const id = this.#cookie.idIn(cookieHeader)
    const payload = id === undefined ? undefined : await this.#store.read(id)
    if (id === undefined || payload === undefined) return new Session(new OpenedDraft(this))
    const record = decode(payload)
    const readAt = Date.now()
    if (isLive(record)) {
      const found = { id, payload, createdAt: record.createdAt, readAt }
      return new Session(new OpenedDraft(this, found, record))
    }
    if (!record) this.#logger.warn('A stored session could not be read, so a new one was started')
    const isRetired = record !== undefined && record.until > readAt
    return new Session(new OpenedDraft(this, isRetired ? 'retired' : undefined))
  }

  /**
   * Saves the session's changes and refuses any more. A second call does nothing.
   * @param request Whether the request came over HTTPS.
   * @returns the `Set-Cookie` header to send, if one is needed.
   */
  async save(session: Session, request?: { secure?: boolean }): Promise<string | undefined> {
    const draft = Session.draftOf(session)
    if (!(draft instanceof OpenedDraft) || draft.opener !== this) {
      throw invalidArgument('the session to save', 'one that open() gave', session)
    }
    if (draft.values.closed) return undefined
    const { found } = draft
    const changes = draft.finish()
    const https = request?.secure ?? false
    const written = changes.length > 0 || draft.ending !== undefined
    const outcome = written ? await this.#write(draft, changes) : 'kept'
    if (outcome === 'created') return this.#cookie.set(draft.id, https)
    if (outcome === 'deleted') return this.#cookie.clear(https)
    if (outcome === 'gone' || typeof found !== 'object' || !this.#cookie.expires) return undefined
    const now = Date.now()
    if (!this.#renewals.isDue(found.id, found.createdAt, now)) return undefined
    if (!written && now - found.readAt > FRESH_MS && !(await this.#isLive(found.id)))
      return undefined
    this.#renewals.record(found.id)
    return this.#cookie.set(found.id, https)
  }

  /** Stops the timer that sweeps the store. The store's own connections stay open. */
  async close(): Promise<void> {
    await this.#sweeper?.stop()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  async #write(draft: OpenedDraft, changes: Change[]): Promise<Outcome> {
    const { found } = draft
    if (typeof found === 'object' && draft.ending) {
      const action = draft.ending === 'regenerated' ? 'regenerate' : 'invalidate'
      return await this.#writer[action](found, draft.id, changes)
    }
    // With a retired id, the browser is about to get a newer cookie, which must not be replaced.
    if (!found || draft.ending) return await this.#writer.create(draft.id, changes)
    const outcome = found === 'retired' ? 'gone' : await this.#writer.update(found, changes)
    if (outcome === 'gone' && changes.some(({ path }) => path[0] === 'data')) {
      this.#logger.warn('Changes to a session were discarded, since it had ended meanwhile')
    }
    return outcome
  }

  /** A renewal can wait for the next request, so a store that is down does not fail this one. */
  async #isLive(id: string): Promise<boolean> {
    const payload = await this.#store.read(id).catch(() => undefined)
    return payload !== undefined && isLive(decode(payload))
  }
}
