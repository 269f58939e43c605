import { newId, newStamp } from '../random.js'
import { ChangeTracker } from './change-tracker.js'
import { copyChange, type Change, type SessionState } from './changes.js'
import { isWithin, valueAt, type Path } from './values.js'

/** Why a session id stopped being valid. */
export type EndReason = 'regenerated' | 'invalidated'

/** One request's view of a session, with the log of changes to replay when it is saved. */
export class UnitOfWork {
  readonly values: ChangeTracker
  ending: EndReason | undefined
  #id: string | undefined
  #log: { readonly change: Change; readonly inPlace: boolean }[] = []
  /** An `expire` or a `keep` for each flash that was loaded. */
  #flashExpiries: Change[]
  /** Paths set by `now()`, which are not stored. */
  #transient: Path[] = []

  constructor(id?: string, { values, flashes }: SessionState = emptyState()) {
    this.#id = id
    this.values = new ChangeTracker(values, (change) => this.#log.push({ change, inPlace: true }))
    this.#flashExpiries = flashes.map((mark) =>
      copyChange({ kind: 'expire', ...mark, value: valueAt(values, mark.path) }),
    )
  }

  get id(): string {
    return (this.#id ??= newId())
  }

  change(change: Change): void {
    const copy = this.values.apply(change)
    this.#log.push({ change: copy, inPlace: false })
    if (change.kind === 'push' || change.kind === 'increment') return
    this.#transient = this.#transient.filter((path) => !isWithin(path, change.path))
    if (change.kind === 'forget') return
    // An overwritten flash need not expire: the write replaces it in the store too.
    this.#flashExpiries = this.#flashExpiries.filter(({ path }) => !isWithin(path, change.path))
  }

  flash(path: Path, value: unknown): void {
    this.change({ kind: 'flash', path, value, stamp: newStamp() })
  }

  /** Sets a value that is never stored. */
  setTransient(path: Path, value: unknown): void {
    this.values.apply({ kind: 'put', path, value })
    this.#transient.push(path)
  }

  /** Keeps the flashes at, above or below `path` for one more request. */
  keep(path: Path): void {
    this.values.assertOpen()
    const overlaps = (other: Path): boolean => isWithin(other, path) || isWithin(path, other)
    this.#flashExpiries = this.#flashExpiries.map((change) =>
      change.kind === 'expire' && overlaps(change.path)
        ? { ...change, kind: 'keep', stamp: newStamp(), replaces: change.stamp }
        : change,
    )
    for (const transient of this.#transient.filter(overlaps))
      this.flash(transient, this.values.peek(transient))
  }

  regenerate(): void {
    this.values.assertOpen()
    this.#id = undefined
    this.ending ??= 'regenerated'
  }

  /** Clears the log. The caller has already emptied the values. */
  invalidate(): void {
    this.#id = undefined
    this.ending = 'invalidated'
    this.#log = []
    this.#flashExpiries = []
  }

  /** Ends the request's use of the session, and gives the changes to replay. */
  finish(): Change[] {
    this.values.close()
    const expiring = this.#flashExpiries
      .filter(({ kind }) => kind === 'expire')
      .map(({ path }) => path)
    const temporary = [...expiring, ...this.#transient]
    // Sorting a flashed list for display must not make it permanent.
    const lasting = this.#log.filter(
      ({ change, inPlace }) => !inPlace || !temporary.some((path) => isWithin(change.path, path)),
    )
    return [...this.#flashExpiries, ...lasting.map(({ change }) => change)]
  }
}

export const emptyState = (): SessionState => ({ values: { data: {} }, flashes: [] })
