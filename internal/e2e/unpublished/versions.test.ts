import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import { expect, test } from 'vitest'
import { packed } from '../src/packed.js'
import { commitWorkTree } from '../src/work-tree.js'

test('a minor change to one package takes all to the next minor version', async () => {
  const repo = await commitWorkTree('versions')
  symlinkSync(join(repoRoot, 'node_modules'), join(repo.path, 'node_modules'))
  repo.write('.changeset/test.md', "---\n'@tenonjs/contracts': minor\n---\n\nA change.\n")

  await repo.run('node_modules/.bin/changeset version')

  const [major, minor] = packed[0].manifest.version.split('.').map(Number)
  const versions = packed.map(
    ({ folder }) => JSON.parse(repo.read(`packages/${folder}/package.json`)).version,
  )
  expect([...new Set(versions)]).toEqual([`${major}.${minor + 1}.0`])
})
