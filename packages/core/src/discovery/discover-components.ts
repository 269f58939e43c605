import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { TenonError } from '@tenonjs/contracts'
import { wildcard } from '@tenonjs/support'
import { findPackage, readManifest, type Manifest } from './package-manifest.js'

/** An installed package with a `tenon.config` entry. */
export interface InstalledComponent {
  readonly name: string
  readonly root: string
  readonly entry: unknown
  readonly needs: readonly string[]
}

export interface Discovery {
  /** Each after those that it depends on, else by name. */
  readonly components: readonly InstalledComponent[]
  /** The app's dependencies that are not installed, any of which could be a component. */
  readonly missing: readonly string[]
}

const namesIn = (...lists: (object | undefined)[]): string[] =>
  lists.flatMap((list) => Object.keys(list ?? {})).toSorted()

export function discoverComponents(basePath: string): Discovery {
  if (!existsSync(join(basePath, 'package.json'))) return { components: [], missing: [] }
  const app = readManifest(basePath)
  const optedOut = readOptOuts(app)
  const direct = namesIn(app.dependencies, app.optionalDependencies, app.devDependencies)
  const queue = direct.map((name) => ({ name, from: basePath }))
  const seen = new Set<string>()
  const found: InstalledComponent[] = []
  const missing: string[] = []

  // Breadth first, so that of two installed copies the one nearest to the app is used.
  for (const { name, from } of queue) {
    if (seen.has(name) || optedOut(name)) continue
    const root = findPackage(name, from)
    if (!root) {
      const required = app.dependencies?.[name] !== undefined && !app.optionalDependencies?.[name]
      if (required && from === basePath) missing.push(name)
      continue
    }
    seen.add(name)
    const manifest = readManifest(root)
    if (manifest.tenon?.config === undefined || found.some((other) => other.root === root)) continue
    const needs = namesIn(
      manifest.dependencies,
      manifest.optionalDependencies,
      manifest.peerDependencies,
    )
    found.push({ name, root, entry: manifest.tenon.config, needs })
    queue.push(...needs.map((need) => ({ name: need, from: root })))
  }
  return { components: inDependencyOrder(found), missing }
}

function readOptOuts(app: Manifest): (name: string) => boolean {
  const patterns = app.tenon?.dontDiscover ?? []
  if (!Array.isArray(patterns) || patterns.some((pattern) => typeof pattern !== 'string')) {
    throw new TenonError(
      'TENON_INVALID_MANIFEST',
      'tenon.dontDiscover in package.json is not a list of names',
      {
        hint: 'Write it as "tenon": { "dontDiscover": ["some-package", "@scope/*"] }.',
      },
    )
  }
  const matchers = (patterns as string[]).map(wildcard)
  return (name) => matchers.some((matches) => matches(name))
}

function inDependencyOrder(components: readonly InstalledComponent[]): InstalledComponent[] {
  const waiting = new Map(
    components.toSorted((a, b) => (a.name < b.name ? -1 : 1)).map((one) => [one.name, one]),
  )
  const upstream = (component: InstalledComponent): Set<string> => {
    const names = new Set(component.needs.filter((name) => waiting.has(name)))
    for (const name of names) {
      for (const need of waiting.get(name)!.needs) if (waiting.has(need)) names.add(need)
    }
    return names
  }
  // In a cycle, a component is ready once all that it still waits for also wait for it.
  const isReady = (component: InstalledComponent): boolean =>
    [...upstream(component)].every((name) => upstream(waiting.get(name)!).has(component.name))

  const ordered: InstalledComponent[] = []
  while (waiting.size > 0) {
    const next = [...waiting.values()].find(isReady)!
    waiting.delete(next.name)
    ordered.push(next)
  }
  return ordered
}
