import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, it } from 'vitest'

const packages = ['cli', 'database', 'pool']

function cli(path: string) {
  return async (...args: string[]) => {
    const { code, stdout, stderr } = await runTenon(path, args)
    expect(code, stderr).toBe(0)
    return stdout
  }
}

it('generates, runs, lists and undoes a migration in a TypeScript app with published settings', async () => {
  const tenon = cli(tempApp({}, { packages, typescript: true }).path)
  await tenon('vendor:publish', '@tenonjs/database')
  expect(await tenon('gen:migration', 'create_users')).toMatch(
    /database\/migrations\/\d{14}_create_users\.ts/,
  )
  expect(await tenon('migrate')).toMatch(/Migrated \d+_create_users/)
  expect(JSON.parse(await tenon('migrate:status', '--json'))).toMatchObject([
    { status: 'ran', batch: 1 },
  ])
  expect(await tenon('migrate:rollback')).toMatch(/Rolled back \d+_create_users/)
})

it('does so in a JavaScript app, for a named connection, without booting it', async () => {
  const { path } = tempApp(
    {
      'config/config.js': `export default {
      database: { connections: { audit: { url: 'sqlite:storage/audit.sqlite' } } },
      providers: [class { boot() { throw new Error('needs its tables') } }],
    }`,
    },
    { packages },
  )
  const tenon = (...args: string[]) => cli(path)(...args, '--connection', 'audit')
  const created = await tenon('gen:migration', 'CreateLog')
  expect(created).toMatch(/migrations\/audit\/\d{14}_create_log\.js/)
  expect(readFileSync(join(path, /database\S+/.exec(created)![0]), 'utf8')).toContain('db.autoId')
  await tenon('gen:migration', 'add_level')
  expect(await tenon('migrate')).toMatch(/create_log\n.*add_level/)
  await tenon('migrate:rollback', '--step', '1')
  expect(await tenon('migrate:status')).toMatch(/create_log +ran.*\n.*add_level +pending/)
})

it('exits with 1 when a migration fails or an option is wrong', async () => {
  const up = "export async function up() { throw new Error('no room') }"
  const { path } = tempApp({ 'database/migrations/1_bad.js': up }, { packages })
  expect(await runTenon(path, ['migrate'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/1_bad failed\s+no room/),
  })
  expect(await runTenon(path, ['migrate:rollback', '--step', '0'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--step 0'),
  })
})
