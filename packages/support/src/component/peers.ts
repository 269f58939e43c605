import { createRequire } from 'node:module'
import {
  TenonError,
  type Config,
  type ErrorCode,
  type ServiceContainer,
  type Token,
} from '@tenonjs/contracts'

/** An optional package, as the error for its absence describes it. */
export interface Peer {
  /** The package's name. */
  readonly name: string
  /** What needs it: `'the redis session driver'`. */
  readonly neededBy: string
  /** Default: `TENON_PACKAGE_MISSING`. */
  readonly code?: ErrorCode
  /** Default: how to install it. */
  readonly hint?: string
}

/** Says how to install a package. Tenon's own may be in `vendor/`, where npm does not look. */
export function installHint(name: string): string {
  const component = /^@tenonjs\/(.+)/.exec(name)?.[1]
  return component ? `Run \`tenon add ${component}\`.` : `Run \`npm install ${name}\`.`
}

/** Whether the app has the component that owns a config section, such as `'queue'` or `'server'`. */
export function hasComponent(config: Pick<Config, 'has'>, section: string): boolean {
  return config.has(`configSchemas.${section}`)
}

/** Imports an optional package. `load` is the caller's own `() => import(name)`. */
export async function importPeer<Exports>(
  load: () => Promise<Exports>,
  peer: Peer,
): Promise<Exports> {
  try {
    return await load()
  } catch (error) {
    // A package that is there but broken keeps its own error.
    const { code, message } = error as NodeJS.ErrnoException
    if (code !== 'ERR_MODULE_NOT_FOUND' || !message.includes(`'${peer.name}'`)) throw error
    throw missing(peer, error)
  }
}

/**
 * Gets a service of an optional component. The package may be importable and yet not be the app's,
 * so the service must also be bound.
 */
export async function importComponent<Exports, Service>(
  container: ServiceContainer | undefined,
  load: () => Promise<Exports>,
  service: (exports: Exports) => Token<Service>,
  peer: Peer,
): Promise<Service> {
  const token = service(await importPeer(load, peer))
  if (container?.has(token)) return await container.getAsync(token)
  const hint = peer.hint ?? `${installHint(peer.name)} Keep it out of tenon.dontDiscover.`
  throw missing({ ...peer, hint })
}

/**
 * Finds an optional package's main file without loading it, for checks that must be synchronous.
 * @param from Files to look from, in order, such as the app's `package.json` and `import.meta.url`.
 */
export function resolvePeer(peer: Peer, from: readonly string[]): string {
  let cause: unknown
  for (const file of from) {
    try {
      return createRequire(file).resolve(peer.name)
    } catch (error) {
      cause = error
    }
  }
  throw missing(peer, cause)
}

function missing({ name, neededBy, code, hint }: Peer, cause?: unknown): TenonError {
  const summary = `${neededBy} needs ${name}, which this app does not have`
  return new TenonError(code ?? 'TENON_PACKAGE_MISSING', summary, {
    hint: hint ?? installHint(name),
    cause,
  })
}
