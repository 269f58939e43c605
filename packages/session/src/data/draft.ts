import { newId, newStamp } from '../random.js'
import { copyChange, type Change, type SessionState } from './change.js'
import { isWithin, valueAt, type Path } from './values.js'
import { WorkingCopy } from './working-copy.js'

/** How a request gave up the id that it arrived with. */
export type Ending = 'regenerated' | 'invalidated'

/** One request's side of a session: what it sees, and the log of what it changed. */
export class Draft {
  readonly values: WorkingCopy
  ending: Ending | undefined
  #id: string | undefined
  #log: { readonly change: Change; readonly inPlace: boolean }[] = []
  /** An `expire` or a `keep` for each flash that the request found. */
  #ageing: Change[]
  /** What `now` set. */
  #shown: Path[] = []

  constructor(id?: string, { values, flashes }: SessionState = emptyState()) {
    this.#id = id
    this.values = new WorkingCopy(values, (change) => this.#log.push({ change, inPlace: true }))
    this.#ageing = flashes.map((mark) =>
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
    this.#shown = this.#shown.filter((path) => !isWithin(path, change.path))
    if (change.kind !== 'forget') this.#forgetAgeing(change.path)
  }

  flash(path: Path, value: unknown): void {
    this.change({ kind: 'flash', path, value, stamp: newStamp() })
  }

  /** Sets a value that is never stored. */
  show(path: Path, value: unknown): void {
    this.values.apply({ kind: 'put', path, value })
    this.#shown.push(path)
  }

  /** Gives one more request to the flashes that hold `path` or lie within it. */
  keep(path: Path): void {
    this.values.assertOpen()
    const overlaps = (other: Path): boolean => isWithin(other, path) || isWithin(path, other)
    this.#ageing = this.#ageing.map((change) =>
      change.kind === 'expire' && overlaps(change.path)
        ? { ...change, kind: 'keep', stamp: newStamp(), replaces: change.stamp }
        : change,
    )
    for (const shown of this.#shown.filter(overlaps)) this.flash(shown, this.values.peek(shown))
  }

  regenerate(): void {
    this.values.assertOpen()
    this.#id = undefined
    this.ending ??= 'regenerated'
  }

  /** Forgets the log. The values must have been emptied. */
  invalidate(): void {
    this.#id = undefined
    this.ending = 'invalidated'
    this.#log = []
    this.#ageing = []
  }

  /** Ends the request's use of the session, and gives the changes to replay. */
  finish(): Change[] {
    this.values.close()
    if (this.#log.length === 0) return this.#ageing
    const expiring = this.#ageing.filter(({ kind }) => kind === 'expire').map(({ path }) => path)
    const fleeting = [...expiring, ...this.#shown]
    // Sorting a flashed list for display must not make it permanent.
    const lasting = this.#log.filter(
      ({ change, inPlace }) => !inPlace || !fleeting.some((path) => isWithin(change.path, path)),
    )
    return [...this.#ageing, ...lasting.map(({ change }) => change)]
  }

  /** A flash that was overwritten needs no ageing: the write replaces it in the store too. */
  #forgetAgeing(path: Path): void {
    this.#ageing = this.#ageing.filter((change) => !isWithin(change.path, path))
  }
}

export const emptyState = (): SessionState => ({ values: { data: {} }, flashes: [] })
