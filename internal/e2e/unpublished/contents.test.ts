import { existsSync, readdirSync, readFileSync } from 'node:fs'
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

/** The files that the manifest names or that are run by their path, and all that those import. */
function reachableCode(folder: string): Set<string> {
  const read = (file: string): string =>
    readFileSync(join(repoRoot, 'packages', folder, file), 'utf8')
  const named = read('package.json').match(/dist\/[\w/.-]+\.js|[\w-]+\.cjs/g) ?? []
  const scripts = filesIn(folder, 'src')
    .filter((file) => /^src\/(main|vitest-setup)\.ts$/.test(file))
    .map((file) => file.replace(/^src(.*)\.ts$/, 'dist$1.js'))
  const files = new Set([...named, ...scripts])
  for (const file of files) {
    for (const [, path] of read(file).matchAll(/(?:from |import |import\()"(\.[^"]+)"/g)) {
      files.add(join(file, '..', path!))
    }
  }
  return files
}

describe.each(packed)('$folder', ({ folder, tarball }) => {
  test('holds what it needs and no more', async () => {
    const declarations = filesIn(folder, 'src').map((file) =>
      file.replace(/^src(.*)\.ts$/, 'dist$1.d.ts'),
    )
    const built = [...declarations, ...reachableCode(folder)]
    const copied = ['bin', 'publish', 'template', 'dist/ui'].flatMap((name) =>
      filesIn(folder, name),
    )
    const readme = readFileSync(join(repoRoot, 'packages', folder, 'README.md'), 'utf8')
    const pages = new Set(readme.match(/docs\/[\w-]+\.md/g))
    const expected = ['LICENSE', 'README.md', 'package.json', ...pages, ...built, ...copied]

    const listed = (await here.run(`tar tzf "${tarball}"`)).trim().split('\n')

    expect(listed.toSorted()).toEqual(expected.map((file) => `package/${file}`).toSorted())
  })

  test('has links that work once it is installed', async () => {
    const unpacked = new Folder(`contents/${folder}`)
    await unpacked.run(`tar xzf "${tarball}" --strip-components=1`)
    const pages = readdirSync(join(unpacked.path, 'docs')).map((page) => `docs/${page}`)
    const targets = (page: string): string[] =>
      [
        ...unpacked
          .read(page)
          .replaceAll(/^```[^]*?^```$|`[^`\n]*`/gm, 'code')
          .matchAll(/\]\((?!https?:)([^)#]+)/g),
      ].map((match) => join(page, '..', match[1]!))

    expect(new Set(targets('README.md'))).toEqual(new Set(pages))
    expect(pages.flatMap(targets).filter((file) => !unpacked.has(file))).toEqual([])
  })

  test('passes publint', async () => {
    expect(await here.run(`"${tool('publint')}" --strict "${tarball}"`)).toContain('All good')
  })
})
