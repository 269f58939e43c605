import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import { packages, readFiles, readRepoFile, type TextFile } from './packages.js'

export interface Example {
  /** The line of the page that the code starts on. */
  readonly line: number
  readonly code: string
}

/** Every page of the manual, and every README. */
export function pages(): TextFile[] {
  const others = [
    'README.md',
    'CONTRIBUTING.md',
    ...packages.map(({ folder }) => `packages/${folder}/README.md`),
  ]
  const present = others.filter((path) => existsSync(join(repoRoot, path)))
  return [...readFiles('docs', '.md'), ...present.map(readRepoFile)]
}

/** A page's TypeScript code blocks. */
export function examples(page: string): Example[] {
  return [...page.matchAll(/^```(?:ts|typescript)\n([^]*?)^```$/gm)].map((match) => ({
    line: page.slice(0, match.index).split('\n').length + 1,
    code: match[1]!,
  }))
}
