import { TenonError } from '@tenonjs/contracts'
import { hasPath } from '@tenonjs/support'
import {
  applyChange,
  changesBetween,
  copyChange,
  type Change,
  type SessionState,
} from './changes.js'
import { copyValue, isObject, valueAt, type Path, type Values } from './values.js'

/** A copy that the app holds. Its in-place edits are applied to the session at `path`. */
interface TrackedCopy {
  readonly path: Path
  readonly value: object
  /** Whether it stands for a missing key, which its first edit creates. */
  readonly isFallback: boolean
  before: object
}

/** Holds a request's values, and detects in-place edits by comparing them with a snapshot. */
export class ChangeTracker {
  readonly #state: SessionState
  readonly #onEdit: (change: Change) => void
  /** The values at the last comparison. Taken when the app first reads an object. */
  #snapshot: SessionState | undefined
  /** The objects to freeze on close. Objects that the app inserted into them are not frozen. */
  readonly #owned = new Set<object>()
  readonly #copies: TrackedCopy[] = []
  #closed = false

  constructor(values: Values, onEdit: (change: Change) => void) {
    this.#state = { values, flashes: [] }
    this.#onEdit = onEdit
  }

  get closed(): boolean {
    return this.#closed
  }

  has(path: Path): boolean {
    this.#syncCopies()
    return hasPath(this.#state.values, path)
  }

  /** Reads without tracking, for values that the app will not edit. */
  peek(path: Path): unknown {
    this.#syncCopies()
    return valueAt(this.#state.values, path)
  }

  read(path: Path): unknown {
    const value = this.peek(path)
    if (!isObject(value)) return value
    if (this.#closed) return frozenCopy(value, path)
    if (!this.#snapshot) {
      this.#snapshot = { values: copyValue(this.#state.values, []), flashes: [] }
      collectObjects(this.#state.values, this.#owned)
    }
    return value
  }

  /** Returns a copy of a fallback, which is stored if the app edits it. */
  trackFallback(path: Path, fallback: object): object {
    if (this.#closed) return frozenCopy(fallback, path)
    this.#detectEdits()
    if (this.peek(path) !== undefined) return this.read(path) as object
    return this.#track(path, fallback, true)
  }

  /** Returns a copy of an object that later changes leave alone. Edits to the copy are stored. */
  readCopy(path: Path): object {
    const current = this.peek(path) as object
    if (this.#closed) return frozenCopy(current, path)
    const last = this.#copies.findLast((tracked) => tracked.path === path)
    const isCurrent = last && changesBetween(last.before, current, path).length === 0
    return isCurrent ? last.value : this.#track(path, current, false)
  }

  /** Applies a change, and returns a private copy of it for the log. */
  apply(change: Change): Change {
    this.assertOpen()
    const copy = copyChange(change)
    this.#detectEdits()
    // After `put(key, get(key))`, later edits to that object must still be detected.
    const { kind, path, value } = change
    const isPutBack =
      (kind === 'put' || kind === 'flash') && isObject(value) && this.peek(path) === value
    if (!isPutBack) this.#write(copy)
    return copy
  }

  assertOpen(): void {
    if (this.#closed) throwClosed()
  }

  /** Reports the last edits, and refuses any more. */
  close(): void {
    this.#closed = true
    this.#detectEdits()
    freezeAll(this.#owned)
  }

  #track(path: Path, original: object, isFallback: boolean): object {
    const value = copyValue(original, path)
    collectObjects(value, this.#owned)
    this.#copies.push({ path, value, isFallback, before: copyValue(original, path) })
    return value
  }

  /** Lets a read see the edits that were made to a copy from `readCopy`. */
  #syncCopies(): void {
    if (!this.#closed && this.#copies.some(({ isFallback }) => !isFallback)) this.#detectEdits()
  }

  #write(change: Change): void {
    const applied = copyChange(change)
    applyChange(this.#state, applied)
    if (!this.#snapshot) return
    applyChange(this.#snapshot, copyChange(change))
    collectObjects(applied.value, this.#owned)
    for (let length = 1; length <= change.path.length; length++) {
      const parent = valueAt(this.#state.values, change.path.slice(0, length))
      if (isObject(parent)) this.#owned.add(parent)
    }
  }

  #detectEdits(): void {
    if (this.#snapshot) {
      for (const change of changesBetween(this.#snapshot.values, this.#state.values, [])) {
        applyChange(this.#snapshot, copyChange(change))
        this.#onEdit(change)
      }
    }
    for (const tracked of this.#copies) {
      const edits = changesBetween(tracked.before, tracked.value, tracked.path)
      if (edits.length === 0) continue
      if (tracked.isFallback)
        edits.unshift({ kind: 'ensure', path: tracked.path, value: tracked.before })
      for (const change of edits) {
        this.#write(change)
        this.#onEdit(change)
      }
      tracked.before = copyValue(tracked.value, tracked.path)
    }
  }
}

function frozenCopy(value: object, path: Path): object {
  const copy = copyValue(value, path)
  freezeAll(collectObjects(copy, new Set()))
  return copy
}

function throwClosed(): never {
  throw new TenonError('TENON_SESSION_CLOSED', 'cannot change the session: it has been saved', {
    hint: 'Change it before returning the response, not in a streamed body or a later callback.',
  })
}

const throwingMethods = (methods: string[]): PropertyDescriptorMap =>
  Object.fromEntries(methods.map((name) => [name, { value: throwClosed }]))

// Freezing does not stop these.
const COLLECTION_METHODS = throwingMethods(['add', 'set', 'delete', 'clear'])
const DATE_METHODS = throwingMethods(
  Object.getOwnPropertyNames(Date.prototype).filter((name) => name.startsWith('set')),
)

/** Adds `value` and every object inside it to `found`. */
function collectObjects(value: unknown, found: Set<object>): Set<object> {
  if (!isObject(value)) return found
  found.add(value)
  const items = value instanceof Map || value instanceof Set ? value : Object.values(value)
  for (const item of items) collectObjects(item, found)
  return found
}

/** Makes each object throw when it is changed. */
function freezeAll(objects: Iterable<object>): void {
  for (const object of objects) {
    if (Object.isFrozen(object)) continue
    if (object instanceof Date) Object.defineProperties(object, DATE_METHODS)
    if (object instanceof Map || object instanceof Set) {
      Object.defineProperties(object, COLLECTION_METHODS)
    }
    Object.freeze(object)
  }
}
