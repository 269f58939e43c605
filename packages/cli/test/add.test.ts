import { chmodSync, readdirSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { repoRoot, tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, test } from 'vitest'

/** Links what package.json lists from this repository. The end-to-end tests run the real npm. */
const NPM = `#!${process.execPath}
const fs = require('node:fs')
for (const name of Object.keys(JSON.parse(fs.readFileSync('package.json')).dependencies)) {
  const from = ${JSON.stringify(join(repoRoot, 'internal/repo-checks/node_modules/'))} + name
  if (!fs.existsSync('node_modules/' + name)) fs.symlinkSync(from, 'node_modules/' + name)
}
console.log('npm ran')`

function newApp(files = {}) {
  const tools = tempApp({ npm: NPM, 'package.json': {} })
  chmodSync(join(tools.path, 'npm'), 0o755)
  const app = tempApp(files, { packages: ['cli'] })
  const env = { PATH: tools.path + delimiter + process.env.PATH, npm_config_user_agent: undefined }
  return { ...app, tenon: (line) => runTenon(app.path, line.split(' '), env) }
}

test('installs a component with its driver, writes its migration, and is safe to repeat', async () => {
  const app = newApp({ '.env': 'SESSION_DRIVER=database' })
  const files = () => [
    ...['package.json', '.env.example', 'config/config.js'].map((file) => app.read(file)),
    ...readdirSync(join(app.path, 'database/migrations')),
  ]

  const first = await app.tenon('add session')
  expect(first).toMatchObject({ code: 0, stderr: '' })
  expect(first.stdout).toMatch(
    /npm ran[^]*Created database\/migrations\/[^]*Next:[^]*npx tenon migrate/,
  )
  expect(app.read('.env.example')).toContain('DATABASE_URL=')
  const written = files()

  const second = await app.tenon('add session database')
  expect(second).toMatchObject({ code: 0, stdout: expect.stringContaining('already has') })
  expect(second.stdout).not.toContain('npm ran')
  expect(files()).toEqual(written)

  expect(await app.tenon('migrate')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('create_sessions'),
  })
  expect(JSON.parse((await app.tenon('config:show --json')).stdout).database.timezone).toBe('UTC')
})

test('says how to finish if the app is too broken to write a migration', async () => {
  const app = newApp({ 'config/autoload/a.js': 'throw new Error("mine")' })

  expect(await app.tenon('add session database')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/mine[^]*is installed, but[^]*`tenon session:table`/),
  })
})

test('lists the components, and refuses any other name', async () => {
  const app = newApp()

  expect((await app.tenon('add')).stdout).toMatch(/^cache +\w/m)
  expect(await app.tenon('add cach')).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^TENON_UNKNOWN_COMPONENT: .*"cach"\n {2}Choose from cache, /),
  })
})
