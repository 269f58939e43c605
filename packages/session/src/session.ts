import { timingSafeEqual } from 'node:crypto'
import { isPlainObject } from '@tenonjs/support'
import { oldInputOf } from './data/old-input.js'
import { UnitOfWork } from './data/unit-of-work.js'
import {
  invalidArgument,
  isObject,
  isStorable,
  keyPath,
  keyPaths,
  type Path,
} from './data/values.js'
import { newToken } from './random.js'
import type {
  DeclaredKey,
  Fallback,
  SessionEntries,
  SessionItem,
  SessionValue,
  ValueOr,
} from './session-data.js'

const DATA = ['data']
const INPUT = ['input']
const ERRORS = ['errors']
const TOKEN = ['token']
const PREVIOUS_URL = ['previousUrl']

type FieldErrors = Readonly<Record<string, readonly string[]>>

type Keys = readonly (string | readonly string[])[]

/** A visitor's data, for one request. Keys are dot paths. A `SessionManager` opens and saves it. */
export class Session {
  readonly #work: UnitOfWork

  /** An empty session that belongs to no store, for unit tests. */
  constructor()
  /** @internal */
  constructor(work: UnitOfWork)
  constructor(work: UnitOfWork = new UnitOfWork()) {
    this.#work = work
  }

  /** @internal */
  static workOf(session: unknown): UnitOfWork | undefined {
    return isObject(session) && #work in session ? session.#work : undefined
  }

  /** The value, or else the fallback. Changes made to an object that it returns are saved. */
  get<Key extends DeclaredKey>(key: Key): SessionValue<Key> | undefined
  get<Key extends DeclaredKey, T = never>(
    key: Key,
    fallback: Fallback<SessionValue<Key> | T>,
  ): ValueOr<Key, T>
  get<T = unknown>(key: string): T | undefined
  get<T>(key: string, fallback: Fallback<T>): NoInfer<T>
  get(key: string, fallback?: unknown): unknown {
    const path = keyPath(key)
    const value = this.#work.values.read(path)
    if (value !== undefined) return value
    const result = resolve(fallback)
    return isObject(result) && isStorable(result)
      ? this.#work.values.trackFallback(path, result)
      : result
  }

  /** A copy of all data, which later calls do not change. Changes made to it are saved. */
  all(): SessionEntries {
    return this.#work.values.readCopy(DATA) as SessionEntries
  }

  /** Whether the key has a value other than `null`. */
  has(key: string): boolean {
    return this.#work.values.peek(keyPath(key)) != null
  }

  /** Whether the key is present, even as `null`. */
  exists(key: string): boolean {
    return this.#work.values.has(keyPath(key))
  }

  /** Stores a copy of the value. `undefined` removes the key. */
  put<Key extends string>(key: Key, value: SessionValue<Key>): void
  put(entries: SessionEntries): void
  put(key: string | SessionEntries, value?: unknown): void {
    for (const [name, item] of isPlainObject(key) ? Object.entries(key) : [[key, value] as const]) {
      const kind = item === undefined ? 'forget' : 'put'
      this.#work.change({ kind, path: keyPath(name), value: item })
    }
  }

  /** Appends to a list, making it if need be. Parallel pushes are all kept. */
  push<Key extends string>(key: Key, value: SessionItem<Key>): void {
    this.#work.change({ kind: 'push', path: keyPath(key), value })
  }

  /** Adds to a number. Parallel increments all count, though the result shows only this one. */
  increment(key: string, amount = 1): number {
    if (!Number.isFinite(amount)) throw invalidArgument('an amount', 'a finite number', amount)
    const path = keyPath(key)
    this.#work.change({ kind: 'increment', path, value: amount })
    return this.#work.values.peek(path) as number
  }

  /** Removes a key and returns what it held. */
  remove<Key extends DeclaredKey>(key: Key): SessionValue<Key> | undefined
  remove<T = unknown>(key: string): T | undefined
  remove<T>(key: string, fallback: Fallback<T>): NoInfer<T>
  remove(key: string, fallback?: unknown): unknown {
    const path = keyPath(key)
    const value = this.#work.values.peek(path)
    // Log no removal of a missing key: a parallel request may just have set it.
    if (value === undefined) return resolve(fallback)
    this.#work.change({ kind: 'forget', path })
    return value
  }

  forget(...keys: Keys): void {
    for (const path of keyPaths(keys)) this.#work.change({ kind: 'forget', path })
  }

  /** Removes all data. The id and the CSRF token stay. */
  flush(): void {
    this.#work.change({ kind: 'put', path: DATA, value: {} })
    for (const path of [INPUT, ERRORS]) this.#work.change({ kind: 'forget', path })
  }

  /** The same as `flush`. */
  clear(): void {
    this.flush()
  }

  /** Stores a value for this request and the next. */
  flash<Key extends string>(key: Key, value: SessionValue<Key>): void {
    this.#work.flash(keyPath(key), value)
  }

  /** Sets a value for this request only. */
  now<Key extends string>(key: Key, value: SessionValue<Key>): void {
    this.#work.setTransient(keyPath(key), value)
  }

  /** Keeps all flash data, old input and errors too, for one more request. */
  reflash(): void {
    this.#work.keep([])
  }

  /** Keeps some flash data for one more request. */
  keep(...keys: Keys): void {
    for (const path of keyPaths(keys)) this.#work.keep(path)
  }

  /** Flashes a form's fields for `old`, without passwords, uploads, `_token` and `_method`. */
  flashInput(fields: object): void {
    if (!isPlainObject(fields)) throw invalidArgument('old input', 'a plain object', fields)
    this.#work.flash(INPUT, oldInputOf(fields))
  }

  /** What `flashInput` kept: all of it, or one field. */
  old(): Record<string, unknown>
  old<T = unknown>(key: string): T | undefined
  old<T>(key: string, fallback: Fallback<T>): NoInfer<T>
  old(key?: string, fallback?: unknown): unknown {
    if (key === undefined) return this.#work.values.read(INPUT) ?? {}
    return this.#work.values.read(keyPath(key, 'input')) ?? resolve(fallback)
  }

  /** Flashes a form's messages for `errors`, by field path: a `ValidationError`'s `errors`. */
  flashErrors(errors: FieldErrors): void {
    const isTexts = (list: unknown): boolean =>
      Array.isArray(list) && list.every((item) => typeof item === 'string')
    if (!isPlainObject(errors) || !Object.values(errors).every(isTexts)) {
      throw invalidArgument('errors', 'an object with a list of messages for each field', errors)
    }
    this.#work.flash(ERRORS, errors)
  }

  /** What `flashErrors` kept, or an empty object. */
  errors(): FieldErrors {
    return (this.#work.values.read(ERRORS) ?? {}) as FieldErrors
  }

  /** The path and query of the last page that the visitor opened. */
  previousUrl(): string | undefined {
    return this.#text(PREVIOUS_URL)
  }

  /** Sets `previousUrl`. By itself it never starts a session. */
  setPreviousUrl(url: string): void {
    if (typeof url !== 'string') throw invalidArgument('the previous URL', 'a string', url)
    if (url === this.previousUrl()) return
    this.#work.change({ kind: 'put', path: PREVIOUS_URL, value: url })
  }

  /** The id. It lasts beyond this request only once the session holds something. */
  getId(): string {
    return this.#work.id
  }

  /** Moves the data to a new id, with a new CSRF token. Call it when a user logs in. */
  regenerate(): void {
    this.#work.regenerate()
    if (this.#text(TOKEN) !== undefined) this.regenerateToken()
  }

  /** Ends the session. Whatever is stored afterwards goes into a new one. */
  invalidate(): void {
    this.flush()
    for (const path of [TOKEN, PREVIOUS_URL]) this.#work.change({ kind: 'forget', path })
    this.#work.invalidate()
  }

  /** The CSRF token. Asking for it starts a session. */
  token(): string {
    return this.#text(TOKEN) ?? this.regenerateToken()
  }

  regenerateToken(): string {
    const value = newToken()
    this.#work.change({ kind: 'put', path: TOKEN, value })
    return value
  }

  /** Whether `candidate` is the CSRF token, compared in constant time. It starts no session. */
  verifyToken(candidate: unknown): boolean {
    const token = this.#text(TOKEN)
    if (token === undefined || typeof candidate !== 'string') return false
    const [expected, given] = [Buffer.from(token), Buffer.from(candidate)]
    return expected.length === given.length && timingSafeEqual(expected, given)
  }

  #text(path: Path): string | undefined {
    return this.#work.values.peek(path) as string | undefined
  }
}

const resolve = (fallback: unknown): unknown =>
  typeof fallback === 'function' ? (fallback as () => unknown)() : fallback
