import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import { inject } from 'vitest'

export interface Packed {
  /** The folder's name under `packages/`. */
  readonly folder: string
  readonly tarball: string
  readonly manifest: { readonly name: string; readonly version: string }
}

/** Every package, with the tarball that this run made of it. */
export const packed: readonly Packed[] = readdirSync(join(repoRoot, 'packages')).map((folder) => {
  const text = readFileSync(join(repoRoot, 'packages', folder, 'package.json'), 'utf8')
  const manifest = JSON.parse(text) as Packed['manifest']
  const file = `${manifest.name.replace('@', '').replace('/', '-')}-${manifest.version}.tgz`
  return { folder, manifest, tarball: join(inject('tarballs'), file) }
})
