import type { Config, TenonError } from '@tenonjs/contracts'
import type { AspectRegistry } from '../aspects/aspect-registry.js'
import type { Linker, ServiceLink } from '../bindings/linker.js'
import type { Slot } from '../bindings/slot.js'
import { mistake, type Mistake } from '../plans/need.js'
import { cycleError, mistakeError } from './chain.js'
import { readConfig } from './config-value.js'
import { Walk, type Start, type Visit } from './walk.js'

// Each is shown whole, so a tangle would otherwise make a report of quadratic size.
const MAX_CYCLES = 100

/** @param configSlot The binding of `Config`. Keys go unchecked if it has still to be built. */
export function findProblems(
  linker: Linker,
  aspects: AspectRegistry,
  configSlot: Slot | undefined,
  starts: readonly Start[],
): TenonError[] {
  const config = configSlot?.cell.value as Config | undefined
  const problems: TenonError[] = []
  const reported = new Set<unknown>()
  const isNew = (key: unknown): boolean => !reported.has(key) && Boolean(reported.add(key))
  /** For a visit that cannot be built without waiting, the async service to blame. */
  const waitsFor = new Map<Visit, Slot>()
  const blame = (visit: Visit): Slot | undefined => {
    if (visit.slot?.scope === 'singleton') return undefined
    return visit.slot?.async ? visit.slot : waitsFor.get(visit)
  }
  let cycles = 0

  new Walk(linker, aspects, {
    leaf(link, from) {
      const found =
        link.kind === 'config' && (config || !configSlot) ? readConfig(link, config) : link
      if (found.kind === 'mistake' && isNew(link)) problems.push(mistakeError(found, from))
    },
    edge(link, from, to, indirect) {
      const cause = blame(to)
      if (!cause) return
      if (!indirect && from.slot) waitsFor.set(from, cause)
      else if (isNew(link)) problems.push(mistakeError(cannotWait(link, cause), from))
    },
    cycle(first, last) {
      if (cycles === MAX_CYCLES || !isNew(cycleKey(first, last))) return
      cycles++
      problems.push(cycleError(first, last))
    },
    leave({ slot }) {
      if (!slot) return
      slot.checked = true
      if (slot.target && isNew(slot.target)) problems.push(...aspects.problems(slot.target, config))
    },
  }).run(starts)
  return problems
}

/** The same for one cycle wherever it is entered: transient services can be walked twice. */
function cycleKey(first: Visit, last: Visit): string {
  const names = [first.name]
  for (let step = last; step !== first; step = step.parent as Visit) names.push(step.name)
  return names.toSorted().join('\n')
}

function cannotWait({ site, slot }: ServiceLink, cause: Slot): Mistake {
  return mistake(
    'TENON_ASYNC_DEPENDENCY',
    site && (() => `${site()} (${slot.name})`),
    `${cause.name} is ${cause.scope} and has an async factory, which nothing can wait for here. ` +
      'Make the factory synchronous or the service a singleton, or use container.getAsync().',
  )
}
