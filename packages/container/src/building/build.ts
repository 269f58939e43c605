import type { NamedParameters } from '@tenonjs/contracts'
import type { Recipe } from '../bindings/linker.js'
import type { Cell, Slot } from '../bindings/slot.js'
import { cycleError, type Step } from '../wiring/chain.js'

/** Who asks for a service: another build, or a method that is being called. */
export type Asker = Step | undefined

const NO_PARAMS: NamedParameters = Object.freeze({})

/** One instance on its way to being built. */
export class Build implements Step {
  readonly slot: Slot
  readonly recipe: Recipe
  readonly parent: Asker
  readonly root: Asker
  /** Where the instance is kept, if it is shared. */
  readonly cell: Cell | undefined
  /** Whether a singleton will hold it, so that scoped services must reach it as proxies. */
  captive: boolean
  params = NO_PARAMS
  /** The recipe's inputs so far. */
  readonly values: unknown[] = []
  #open = false
  #waitsFor: Build[] | undefined

  constructor(slot: Slot, recipe: Recipe, parent: Asker, cell?: Cell) {
    this.slot = slot
    this.recipe = recipe
    this.parent = parent
    this.root = parent?.root ?? parent
    this.cell = cell
    this.captive = slot.scope === 'singleton' || (slot.scope === 'transient' && isCaptive(parent))
  }

  /** Unlike `instanceof`, this wakes no lazy proxy. */
  static is(value: unknown): value is Build {
    return typeof value === 'object' && value !== null && #open in value
  }

  get name(): string {
    return this.slot.name
  }

  get isOpen(): boolean {
    return this.#open
  }

  open(): void {
    this.#open = true
    this.slot.openBuilds++
  }

  close(): void {
    if (this.#open) this.slot.openBuilds--
    this.#open = false
  }

  assertNoCycle(): void {
    if (this.slot.openBuilds === 0) return
    for (let step = this.parent; step; step = step.parent) {
      if (!Build.is(step) || !step.#open || step.slot !== this.slot) continue
      if (step.captive === this.captive) throw cycleError(step, this.parent!)
    }
  }

  /** Notes that this waits for `other`. Throws if `other` is, however indirectly, waiting for it. */
  waitFor(other: Build): void {
    const cameFrom = new Map<Build, Build | undefined>([[other, undefined]])
    for (const build of cameFrom.keys()) {
      for (const next of build.#waitsFor ?? []) {
        if (next.#open && !cameFrom.has(next)) cameFrom.set(next, build)
      }
    }
    if (cameFrom.has(this)) {
      const back: Build[] = [this]
      for (let step = cameFrom.get(this); step; step = cameFrom.get(step)) back.push(step)
      throw cycleError(this, this, back.toReversed())
    }
    ;(this.#waitsFor ??= []).push(other)
  }
}

export function isCaptive(asker: Asker): boolean {
  return Build.is(asker) && asker.captive
}
