import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import { expect, test } from 'vitest'
import { publicMembers } from '../src/api/members.js'
import { packages, readRepoFile } from '../src/packages.js'

const RELEASED = 'internal/repo-checks/released-api.txt'

test('every released export and member is still there', () => {
  const current = new Set(publicMembers(packages))
  const released = readRepoFile(RELEASED).text.trim().split('\n')
  expect(released).toContain('@tenonjs/cache Cache#remember')
  expect(released.filter((member) => !current.has(member))).toEqual([])

  // Only after the check, so that a release can add to the list and never take from it.
  if (process.env.RECORD_RELEASE) {
    writeFileSync(join(repoRoot, RELEASED), `${[...current].join('\n')}\n`)
  }
})
