import type { ScopeSource, ServiceContainer } from '@tenonjs/contracts'
import { AspectRegistry } from '../aspects/aspect-registry.js'
import { Linker } from '../bindings/linker.js'
import type { Registry } from '../bindings/registry.js'
import { Wiring } from '../wiring/wiring.js'
import { AsyncResolver } from './async-resolver.js'
import { Creator } from './creator.js'
import { Disposer } from './disposer.js'
import { Invoker } from './invoker.js'
import { Recovery } from './recovery.js'
import { Resolver, type ResolverParts } from './resolver.js'
import { Scopes } from './scopes.js'
import { Shortcuts } from './shortcuts.js'

export interface Parts extends ResolverParts {
  readonly aspects: AspectRegistry
  readonly recovery: Recovery
  readonly wiring: Wiring
  readonly shortcuts: Shortcuts
  readonly asyncResolver: AsyncResolver
  readonly invoker: Invoker
}

/** Makes the parts of one container. */
export function assemble(
  container: ServiceContainer,
  registry: Registry,
  scopeSource: ScopeSource | undefined,
): Parts {
  const resolverOf = container.resolver.bind(container)
  const linker = new Linker(registry)
  const aspects = new AspectRegistry(resolverOf)
  const scopes = new Scopes(scopeSource)
  const disposer = new Disposer()
  const recovery = new Recovery(container)
  const creator = new Creator({ container, aspects, scopes, disposer, recovery })
  const parts = { registry, linker, creator, scopes, disposer, resolverOf }
  const resolver = new Resolver(parts)
  return {
    ...parts,
    aspects,
    recovery,
    wiring: new Wiring(registry, linker, aspects),
    shortcuts: new Shortcuts(resolver, parts, aspects, recovery),
    asyncResolver: new AsyncResolver(resolver, parts),
    invoker: new Invoker(resolver, parts),
  }
}
