import { existsSync, realpathSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { messageOf, TenonError } from '@tenonjs/contracts'
import { isPlainObject } from '@tenonjs/support'
import { readText } from '../read-text.js'

type Dependencies = Readonly<Record<string, string>>

export interface Manifest {
  readonly dependencies?: Dependencies
  readonly optionalDependencies?: Dependencies
  readonly devDependencies?: Dependencies
  readonly peerDependencies?: Dependencies
  readonly tenon?: { readonly config?: unknown; readonly dontDiscover?: unknown }
}

export function readManifest(folder: string): Manifest {
  const file = join(folder, 'package.json')
  try {
    const manifest: unknown = JSON.parse(readText(file))
    if (!isPlainObject(manifest)) throw new Error('It holds no JSON object.')
    return manifest
  } catch (cause) {
    throw new TenonError('TENON_INVALID_MANIFEST', `cannot read ${file}`, {
      details: [messageOf(cause)],
      cause,
    })
  }
}

/**
 * The real folder of a package as seen from another folder. It walks node_modules itself, because
 * a package's `exports` may hide its package.json from Node's resolver.
 */
export function findPackage(name: string, from: string): string | undefined {
  for (let folder = from; ; folder = dirname(folder)) {
    const candidate = join(folder, 'node_modules', name)
    if (existsSync(join(candidate, 'package.json'))) return realpathSync(candidate)
    if (dirname(folder) === folder) return undefined
  }
}
