import { Config, isToken, tokenName } from '@tenonjs/contracts'
import type { TenonError, Token, WiringRoot } from '@tenonjs/contracts'
import type { AspectRegistry } from './aspects/aspect-registry.js'
import type { BindingRecord } from './binding.js'
import { methodParameters, noSuchMethod } from './class-metadata.js'
import { callPath, cycleError, problem, problemError, tokenPath, type Problem } from './errors.js'
import { walkGraph, type GraphNode, type GraphRoot } from './graph-walk.js'
import { notBound, readConfig, type InjectionPoint, type ServicePoint } from './injection-point.js'
import type { Registry } from './registry.js'

// Each cycle is shown whole, so without a limit a tangled graph makes a huge report.
const MAX_CYCLES = 100

/** Every wiring mistake under `roots`, each once. Builds nothing. */
export function findProblems(
  registry: Registry,
  aspects: AspectRegistry,
  roots: readonly WiringRoot[],
): TenonError[] {
  const configBinding = registry.follow(Config)
  const config = configBinding?.cache.value as Config | undefined
  const errors: TenonError[] = []
  const seen = new Set<unknown>()
  const isNew = (key: unknown): boolean => !seen.has(key) && Boolean(seen.add(key))
  /** For each node that cannot be built synchronously, the async dependency that prevents it. */
  const asyncCauses = new Map<GraphNode, BindingRecord>()
  let cycles = 0

  function problemAt(point: InjectionPoint): Problem | undefined {
    if (point.kind === 'service') {
      return point.required ? notBound(point.token, point.label) : undefined
    }
    // Keys go unchecked while Config is bound but not built yet.
    const canCheck = point.kind === 'config' && (config || !configBinding)
    const found = canCheck ? readConfig(point, config) : point
    return found.kind === 'problem' ? found : undefined
  }

  walkGraph(registry, aspects, graphRoots(registry, roots), {
    leaf(point, from) {
      const found = problemAt(point)
      if (found && isNew(point)) errors.push(problemError(found, from))
    },
    edge(point, from, to, viaProxy) {
      const binding = to.binding!
      // Async singletons are built at boot, so nothing has to wait for them later.
      if (binding.scope === 'singleton') return
      const cause = binding.async ? binding : asyncCauses.get(to)
      if (!cause) return
      if (!viaProxy && from.binding) asyncCauses.set(from, cause)
      else if (isNew(point)) errors.push(problemError(cannotWait(point, binding, cause), from))
    },
    cycle(first, last) {
      if (cycles === MAX_CYCLES) return
      const error = cycleError(first, last)
      if (!isNew(error.key)) return
      cycles++
      errors.push(error)
    },
    leave({ binding }) {
      if (!binding) return
      binding.checked = true
      const { target } = binding
      if (target && isNew(target)) errors.push(...aspects.problems(target, config))
    },
  })
  return [...new Map(errors.map((error) => [error.message, error])).values()]
}

/** What has to be built for `get` to be synchronous for `roots`, dependencies first. */
export function singletonsUnder(
  registry: Registry,
  aspects: AspectRegistry,
  roots: readonly WiringRoot[],
): BindingRecord[] {
  const singletons: BindingRecord[] = []
  walkGraph(registry, aspects, graphRoots(registry, roots), {
    leave({ binding, lazy }) {
      if (binding?.scope !== 'singleton' || binding.cache.ready) return
      if (!lazy || binding.async) singletons.push(binding)
    },
  })
  return singletons
}

function graphRoots(registry: Registry, roots: readonly WiringRoot[]): GraphRoot[] {
  return roots.map((root) => {
    if (isToken(root) || !isToken(root?.target)) {
      const token = root as Token
      return registry.find(token) ?? { ...tokenPath(token), points: [notBound(token)] }
    }
    const { target, method, skip = [] } = root
    const points = methodParameters(target.prototype as object, method)
      ?.filter((_, index) => !skip.includes(index))
      .map(({ point }) => point)
    return { ...callPath(tokenName(target), method), points: points ?? [noSuchMethod(method)] }
  })
}

function cannotWait(point: ServicePoint, binding: BindingRecord, cause: BindingRecord): Problem {
  const hint =
    `${cause.name} is ${cause.scope} and has an async factory, which nothing can wait for here. ` +
    'Make the factory synchronous or the service a singleton, or use container.getAsync().'
  return problem('TENON_ASYNC_DEPENDENCY', hint, () => `${point.label()} (${binding.name})`)
}
