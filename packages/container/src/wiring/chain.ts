import { isToken, TenonError, tokenName } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import type { Mistake } from '../plans/need.js'

/** A step on the way from what was asked for to one of its dependencies. */
export interface Step {
  readonly name: string
  readonly parent: Step | undefined
  /** The first step; absent on that step itself. */
  readonly root: Step | undefined
  /** What the first step does, if it is not to build. */
  readonly verb?: string
}

const MAX_STEPS_SHOWN = 20

/** The names down to `last`. A long chain keeps both ends, so reports stay linear in size. */
function chainTo(last: Step | undefined): string[] {
  const names: string[] = []
  let step = last
  for (; step && names.length < MAX_STEPS_SHOWN; step = step.parent) names.unshift(step.name)
  if (!step) return names
  return step.root ? [step.root.name, '…', ...names] : [step.name, ...names]
}

function summaryOf(step: Step): string {
  const root = step.root ?? step
  return `cannot ${root.verb ?? 'build'} ${root.name}`
}

/** The first step of a chain that is no service: a method to call, or a token to resolve. */
export function rootStep(verb: string, name: string): Step {
  return { name, verb, parent: undefined, root: undefined }
}

/** The step to a token that could not be resolved. */
export function stepTo(token: unknown, parent?: Step): Step {
  const name = isToken(token) ? tokenName(token) : describeValue(token)
  return parent ? { name, parent, root: parent.root ?? parent } : rootStep('resolve', name)
}

export function mistakeError({ code, site, hint }: Mistake, at: Step, cause?: unknown): TenonError {
  const chain = site ? [...chainTo(at), site()] : chainTo(at)
  const details = chain.length > 1 ? [chain.join(' → ')] : []
  const key = [code, ...chain.slice(site ? -2 : -1), hint].join('\n')
  return new TenonError(code, summaryOf(at), { details, hint, cause, key })
}

/** The error for the cycle that runs from `first` down to `last` and on through `back`. */
export function cycleError(first: Step, last: Step, back: readonly Step[] = [first]): TenonError {
  const names: string[] = []
  for (let step: Step | undefined = last; step && step !== first; step = step.parent) {
    names.push(step.name)
  }
  const chain = [...chainTo(first), ...names.toReversed(), ...back.map((step) => step.name)]
  return new TenonError('TENON_CIRCULAR_DEPENDENCY', summaryOf(last), {
    key: ['cycle', ...[first.name, ...names].toSorted()].join('\n'),
    details: [chain.join(' → ')],
    hint:
      'These need each other. Move what they share into another service, or make one ' +
      'dependency lazy: @Inject(() => X, { lazy: true }).',
  })
}
