import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import { describe, expect, test } from 'vitest'
import { Folder } from '../src/folder.js'
import { packed } from '../src/packed.js'
import { tool } from '../src/tools.js'

const here = new Folder('contents')

function filesIn(folder: string, name: string): string[] {
  const path = join(repoRoot, 'packages', folder, name)
  const entries = existsSync(path)
    ? readdirSync(path, { recursive: true, withFileTypes: true })
    : []
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => name + join(entry.parentPath, entry.name).slice(path.length))
}

describe.each(packed)('$folder', ({ folder, tarball }) => {
  test('holds what it needs and no more', async () => {
    const built = filesIn(folder, 'src').flatMap((file) =>
      ['.js', '.d.ts'].map((ending) => file.replace(/^src(.*)\.ts$/, `dist$1${ending}`)),
    )
    const copied = ['bin', 'publish', 'template'].flatMap((name) => filesIn(folder, name))
    const expected = ['LICENSE', 'README.md', 'package.json', ...built, ...copied]

    const listed = (await here.run(`tar tzf "${tarball}"`)).trim().split('\n')

    expect(listed.toSorted()).toEqual(expected.map((file) => `package/${file}`).toSorted())
  })

  test('passes publint', async () => {
    expect(await here.run(`"${tool('publint')}" --strict "${tarball}"`)).toContain('All good')
  })
})
