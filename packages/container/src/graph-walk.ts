import type { AspectRegistry } from './aspects/aspect-registry.js'
import { BindingRecord } from './binding.js'
import type { PathNode } from './errors.js'
import { servicePoint, type InjectionPoint, type ServicePoint } from './injection-point.js'
import type { Registry } from './registry.js'

/** A service in the graph, or a root that is not a service, such as a method. */
export interface GraphNode extends PathNode {
  readonly binding: BindingRecord | undefined
  readonly points: readonly InjectionPoint[]
  /** Whether a singleton holds it, so that it gets scoped services as proxies. */
  readonly longLived: boolean
  /** Whether only lazy dependencies lead to it. */
  readonly lazy: boolean
  /** The index of the next point to walk. */
  next: number
  state: 'new' | 'walking' | 'done'
}

export type GraphRoot = BindingRecord | (PathNode & { readonly points: readonly InjectionPoint[] })

export interface Visitor {
  /** Called for each injection point that leads to no binding. */
  leaf?(point: InjectionPoint, from: GraphNode): void
  /** Called for each dependency, after it has been walked. */
  edge?(point: ServicePoint, from: GraphNode, to: GraphNode, viaProxy: boolean): void
  cycle?(first: GraphNode, last: GraphNode): void
  /** Called for each node, after its direct dependencies. */
  leave?(node: GraphNode): void
}

/**
 * Walks the dependency graph depth first, building nothing and without recursion. A transient
 * service may be walked twice: once as a singleton's dependency, and once as any other's.
 */
export function walkGraph(
  registry: Registry,
  aspects: AspectRegistry,
  roots: readonly GraphRoot[],
  visitor: Visitor,
): void {
  const longLivedNodes = new Map<BindingRecord, GraphNode>()
  const otherNodes = new Map<BindingRecord, GraphNode>()
  // A proxy resolves on use and so closes no cycle. What proxies lead to is walked afterwards.
  const proxyEdges: [ServicePoint, GraphNode, BindingRecord][] = []
  const lazyEdges: [ServicePoint, GraphNode, BindingRecord][] = []

  function nodeOf(
    binding: BindingRecord,
    parent?: GraphNode,
    inSingleton = false,
    lazy = false,
  ): GraphNode {
    const longLived =
      binding.scope === 'singleton' || (inSingleton && binding.scope === 'transient')
    const nodes = longLived ? longLivedNodes : otherNodes
    const known = nodes.get(binding)
    if (known) return known
    const { injected, requested } = binding.dependencies
    // An aspect is resolved when a method is called, so it makes no cycle with what it wraps.
    const aspectPoints = aspects
      .around(binding.target)
      .map((aspect) => ({ ...servicePoint(aspect, () => 'an aspect'), lazy: true }))
    const path = { name: binding.name, parent, root: parent?.root ?? parent }
    const points = [...injected, ...requested, ...aspectPoints]
    const node: GraphNode = { ...path, binding, points, longLived, lazy, next: 0, state: 'new' }
    nodes.set(binding, node)
    return node
  }

  /** Reports a point to the visitor, or returns the node that has to be walked first. */
  function visitPoint(point: InjectionPoint, from: GraphNode): GraphNode | undefined {
    const binding = point.kind === 'service' ? registry.findFor(point) : undefined
    if (point.kind !== 'service' || !binding) {
      visitor.leaf?.(point, from)
    } else if (point.lazy || (from.longLived && binding.scope === 'scoped')) {
      const isLazy = from.lazy || (point.lazy && !aspects.has(point.token))
      const edges = isLazy ? lazyEdges : proxyEdges
      edges.push([point, from, binding])
    } else {
      const to = nodeOf(binding, from, from.longLived, from.lazy)
      if (to.state === 'new') return to
      if (to.state === 'walking') visitor.cycle?.(to, from)
      else visitor.edge?.(point, from, to, false)
    }
    return undefined
  }

  function walk(first: GraphNode): void {
    const stack = first.state === 'new' ? [first] : []
    for (let node = stack.at(-1); node; node = stack.at(-1)) {
      node.state = 'walking'
      const point = node.points[node.next]
      if (point) {
        const deeper = visitPoint(point, node)
        if (deeper) stack.push(deeper)
        else node.next++
      } else {
        node.state = 'done'
        stack.pop()
        visitor.leave?.(node)
      }
    }
  }

  for (const root of roots) {
    if (root instanceof BindingRecord) walk(nodeOf(root))
    else walk({ ...root, binding: undefined, longLived: false, lazy: false, next: 0, state: 'new' })
  }
  // Both lists grow while they are read. Lazy edges go last, so that a service which is also
  // reached in another way does not count as lazy.
  for (const edges of [proxyEdges, lazyEdges]) {
    for (const [point, from, binding] of edges) {
      const to = nodeOf(binding, from, false, edges === lazyEdges)
      walk(to)
      visitor.edge?.(point, from, to, true)
    }
  }
}
