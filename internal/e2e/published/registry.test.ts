import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, inject, test } from 'vitest'
import { expectCacheToWork, expectDatabaseToBeAdded, expectHomePage } from '../src/app-checks.js'
import { Folder } from '../src/folder.js'
import { publishAll } from '../src/publish-all.js'
import { requests } from '../src/registry.js'

beforeAll(publishAll)

const home = new Folder('registry')

describe.each([
  {
    manager: 'npm',
    create: 'npm create -y tenon npm-app -- --yes --with redis,database',
  },
  { manager: 'pnpm', create: 'pnpm create tenon pnpm-app --yes' },
])('$create', ({ manager, create }) => {
  const app = new Folder(`registry/${manager}-app`)

  test('gives an app that builds, tests and serves', async () => {
    expect(await home.run(create)).toContain(`Installing its dependencies with ${manager}`)
    expect(app.has('vendor')).toBe(false)
    expect(await requests(inject('registry'))).toContain('/@tenonjs/core')

    await app.run(`${manager} run build`)
    expect(await app.run(`${manager} test`)).toMatch(/Tests +\d+ passed/)
    await expectHomePage(app, `${manager} start`)
  })

  test('takes the cache as a later addition', async () => {
    await app.run('node_modules/.bin/tenon add cache')
    await expectCacheToWork(app, manager)
  })
})

test('tenon add takes the database from the registry', () =>
  expectDatabaseToBeAdded(new Folder('registry/pnpm-app'), 'pnpm'))

test('every published file compiles, and unedited changes no setting', async () => {
  const app = new Folder('registry/npm-app')
  const tenon = (args: string, env = {}): Promise<string> =>
    app.run(`node_modules/.bin/tenon ${args}`, env)
  const settings = (): Promise<unknown[]> =>
    Promise.all(
      [{}, { NODE_ENV: 'production' }].map(async (env) =>
        JSON.parse(await tenon('config:show --json', env)),
      ),
    )
  rmSync(join(app.path, 'config/autoload'), { recursive: true })
  await tenon('build')
  const before = await settings()

  await tenon('vendor:publish --all')
  await tenon('build')

  const offered = await app.run('ls node_modules/@tenonjs/*/publish/* | xargs -n1 basename')
  expect(readdirSync(join(app.path, 'config/autoload')).toSorted()).toEqual(
    offered.trim().split('\n').toSorted(),
  )
  expect(await settings()).toEqual(before)
})
