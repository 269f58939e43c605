import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export type Ranges = Record<string, string>

export interface Manifest {
  name: string
  version: string
  dependencies: Ranges
  devDependencies: Ranges
}

export const SCOPE = '@tenonjs/'

export const packageRoot: string = fileURLToPath(new URL('..', import.meta.url))
export const templateFolder: string = join(packageRoot, 'template')

export const readManifest = (folder: string): Manifest =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest

/** All of Tenon's packages share one version. */
export const tenonVersion: string = readManifest(packageRoot).version

const template = readManifest(templateFolder)

/** The Tenon packages that every app has, without their scope. */
export const alwaysIncluded: readonly string[] = Object.keys({
  ...template.dependencies,
  ...template.devDependencies,
})
  .filter((name) => name.startsWith(SCOPE))
  .map((name) => name.slice(SCOPE.length))
