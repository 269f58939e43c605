import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'

type Versions = Readonly<Record<string, string>>

export interface RepoPackage {
  /** The folder's name under `packages/`. */
  readonly folder: string
  readonly path: string
  readonly manifest: {
    readonly name: string
    readonly dependencies?: Versions
    readonly devDependencies?: Versions
    readonly peerDependencies?: Versions
    readonly peerDependenciesMeta?: Readonly<Record<string, { optional?: boolean }>>
    readonly exports?: Readonly<Record<string, { types: string }>>
    readonly tenon?: { readonly config: string }
  }
}

export interface TextFile {
  /** From the repository's root. */
  readonly path: string
  readonly text: string
}

export const packages: readonly RepoPackage[] = readdirSync(join(repoRoot, 'packages')).map(
  (folder) => {
    const path = join(repoRoot, 'packages', folder)
    const manifest = JSON.parse(
      readFileSync(join(path, 'package.json'), 'utf8'),
    ) as RepoPackage['manifest']
    return { folder, path, manifest }
  },
)

export const readRepoFile = (path: string): TextFile => ({
  path,
  text: readFileSync(join(repoRoot, path), 'utf8'),
})

/** The files with one ending under a folder of the repository. */
export function readFiles(folder: string, ending: string): TextFile[] {
  return readdirSync(join(repoRoot, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith(ending))
    .toSorted()
    .map((file) => readRepoFile(`${folder}/${file}`))
}
