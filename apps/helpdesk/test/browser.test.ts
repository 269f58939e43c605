import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { launchBrowser } from '@tenonjs-internal/test-support/browser'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startPostgres } from '@tenonjs-internal/test-support/postgres-server'
import { startRedis } from '@tenonjs-internal/test-support/redis-server'
import { runTenon, serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, onTestFinished, test, type TestContext } from 'vitest'
import { ISOLATED } from './helpdesk.js'

const root = join(import.meta.dirname, '..')

async function settings(more = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-test-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  const env = {
    ...ISOLATED,
    HOST: '127.0.0.1',
    LOG_LEVEL: 'info',
    DATABASE_URL: `sqlite:${join(folder, 'database.sqlite')}`,
    FILESYSTEM_DRIVER: 'local',
    FILES_PATH: join(folder, 'files'),
    ...more,
  }
  expect(await runTenon(root, ['migrate'], env)).toMatchObject({ code: 0 })
  return env
}

/** A customer on the first URL and an agent on the second talk about a ticket. */
async function conversation(
  context: TestContext,
  env: Record<string, string>,
  first: string,
  second: string,
) {
  const browser = await launchBrowser(context)
  const problems: string[] = []
  async function signUp(name: string, baseURL: string) {
    const page = await browser.newPage({ baseURL })
    page.on('pageerror', (error) => problems.push(error.message))
    page.on('console', (line) => line.type() === 'error' && problems.push(line.text()))
    await page.goto('/')
    await page.getByRole('link', { name: 'Create an account' }).click()
    await page.getByLabel('Name').fill(name)
    await page.getByLabel('E-mail address').fill(`${name}@example.com`)
    await page.getByLabel('Password').fill('short')
    await page.getByLabel('Password').press('Enter')
    await page.getByText('Use 10 characters or more.').waitFor()
    await page.getByLabel('Password').fill('correct horse')
    await page.getByLabel('Password').press('Enter')
    await page.getByText('No tickets here.').waitFor()
    return page
  }
  const [ada, sam] = [await signUp('Ada', first), await signUp('Sam', second)]
  expect(await runTenon(root, ['agent:add', 'sam@example.com'], env)).toMatchObject({ code: 0 })

  await ada.getByRole('link', { name: 'New ticket' }).click()
  await ada.getByLabel('Subject').fill('Printer on fire')
  await ada.getByLabel('What happened?').fill('See the log.')
  await ada
    .getByLabel('Files')
    .setInputFiles({ name: 'журнал.txt', mimeType: 'text/plain', buffer: Buffer.from('too hot') })
  await ada.getByRole('button', { name: 'Open the ticket' }).click()
  await ada.getByLabel('Your reply').fill('Half a thought')

  await sam.getByRole('searchbox').fill('printer')
  await sam.getByRole('searchbox').press('Enter')
  await sam.getByRole('link', { name: 'Printer on fire' }).click()
  const [download] = await Promise.all([
    sam.waitForEvent('download'),
    sam.getByText('журнал.txt').click(),
  ])
  expect(await text(await download.createReadStream())).toBe('too hot')
  await sam.getByLabel('Your reply').fill('Unplug it.')
  await sam.getByRole('button', { name: 'Send' }).click()

  await ada.getByText('Unplug it.').waitFor()
  expect(await ada.getByLabel('Your reply').inputValue()).toBe('Half a thought')
  await sam.getByRole('button', { name: 'Close the ticket' }).click()
  await ada.getByLabel('Your reply').waitFor({ state: 'hidden' })

  await ada.getByRole('button', { name: 'Français' }).click()
  await ada.getByText('Fermée').waitFor()
  await ada.goto(`${second}/tickets/1`)
  await ada.getByRole('button', { name: 'Se déconnecter' }).click()
  await ada.goto('/tickets/1')
  await ada.getByLabel('Adresse e-mail').fill('ada@example.com')
  await ada.getByLabel('Mot de passe').fill('correct horse')
  await ada.getByRole('button', { name: 'Se connecter' }).click()
  await ada.getByText('Unplug it.').waitFor()

  await sam.goto('/docs')
  await sam.getByText('Opens a ticket.').first().waitFor()
  expect(problems).toEqual([])
  expect(await (await fetch(`${first}/metrics`)).text()).toMatch(/^tickets_opened\S* 1$/m)
  expect(await runTenon(root, ['schedule:run', 'clean-up'], env)).toMatchObject({ code: 0 })
}

test('works with no service', async (context) => {
  const env = await settings()
  const { url } = await serveTenon(root, env)

  await conversation(context, env, url, url)
}, 120_000)

test.runIf(installed('postgres') && installed('redis'))(
  'works as two instances on PostgreSQL and Redis',
  async (context) => {
    const [postgres, redis] = await Promise.all([startPostgres(), startRedis()])
    for (const server of [postgres, redis]) onTestFinished(() => server.stop())
    const env = await settings({ DATABASE_URL: postgres.url, REDIS_URL: redis.url })
    const [first, second] = await Promise.all([serveTenon(root, env), serveTenon(root, env)])

    await conversation(context, env, first.url, second.url)

    expect(await redis.command('keys', '*session:*')).not.toBe('')
  },
  120_000,
)
