import { hasPath } from '@tenonjs/support'
import { applyChange, copyChange, type Change, type SessionState } from './change.js'
import { changesBetween } from './changes-between.js'
import { collectObjects, refuseLateChange, seal } from './seal.js'
import { copyValue, isObject, valueAt, type Path, type Values } from './values.js'

/** A default that was handed out for a missing key, and may be changed in place. */
interface Loan {
  readonly path: Path
  readonly value: object
  before: object
}

/** One request's values. It hands out the objects themselves, and notices edits made to them. */
export class WorkingCopy {
  readonly #state: SessionState
  readonly #onEdit: (change: Change) => void
  /** The values as last seen. Absent until an object is handed out. */
  #shadow: SessionState | undefined
  /** Only these are sealed: an object that the app put inside one of them is still the app's. */
  #own: Set<object> | undefined
  readonly #loans: Loan[] = []
  #closed = false

  constructor(values: Values, onEdit: (change: Change) => void) {
    this.#state = { values, flashes: [] }
    this.#onEdit = onEdit
  }

  get closed(): boolean {
    return this.#closed
  }

  has(path: Path): boolean {
    return hasPath(this.#state.values, path)
  }

  /** For values that do not leave the package. */
  peek(path: Path): unknown {
    return valueAt(this.#state.values, path)
  }

  read(path: Path): unknown {
    const value = this.peek(path)
    if (!isObject(value)) return value
    if (this.#closed) return sealedCopy(value, path)
    if (!this.#shadow) {
      this.#shadow = { values: copyValue(this.#state.values, []), flashes: [] }
      this.#claim(this.#state.values)
    }
    return value
  }

  /** A copy of a default, which joins the session if it is edited. */
  lend(path: Path, fallback: object): object {
    if (this.#closed) return sealedCopy(fallback, path)
    this.#settle()
    if (this.peek(path) !== undefined) return this.read(path) as object
    const value = copyValue(fallback, path)
    this.#claim(value)
    this.#loans.push({ path, value, before: copyValue(fallback, path) })
    return value
  }

  /** Makes a change, and returns a copy of it that nobody else holds. */
  apply(change: Change): Change {
    this.assertOpen()
    const copy = copyChange(change)
    this.#settle()
    // An object that is put back where it came from must stay attached.
    const isPutBack = (change.kind === 'put' || change.kind === 'flash') && this.#holds(change)
    if (!isPutBack) this.#write(copy)
    return copy
  }

  assertOpen(): void {
    if (this.#closed) refuseLateChange()
  }

  /** Reports the last edits, and refuses any more. */
  close(): void {
    this.#closed = true
    this.#settle()
    if (this.#own) seal(this.#own)
  }

  #claim(value: unknown): Set<object> {
    return collectObjects(value, (this.#own ??= new Set()))
  }

  #holds({ path, value }: Change): boolean {
    return isObject(value) && this.peek(path) === value
  }

  #write(change: Change): void {
    const applied = copyChange(change)
    applyChange(this.#state, applied)
    if (!this.#shadow) return
    applyChange(this.#shadow, copyChange(change))
    const own = this.#claim(applied.value)
    for (let length = 1; length <= change.path.length; length++) {
      const holder = this.peek(change.path.slice(0, length))
      if (isObject(holder)) own.add(holder)
    }
  }

  #settle(): void {
    if (this.#shadow) {
      for (const change of changesBetween(this.#shadow.values, this.#state.values, [])) {
        applyChange(this.#shadow, copyChange(change))
        this.#onEdit(change)
      }
    }
    for (const loan of this.#loans) {
      const edits = changesBetween(loan.before, loan.value, loan.path)
      if (edits.length === 0) continue
      edits.unshift({ kind: 'ensure', path: loan.path, value: loan.before })
      for (const change of edits) {
        this.#write(change)
        this.#onEdit(change)
      }
      loan.before = copyValue(loan.value, loan.path)
    }
  }
}

function sealedCopy(value: object, path: Path): object {
  const copy = copyValue(value, path)
  seal(collectObjects(copy, new Set()))
  return copy
}
