import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { launchBrowser } from '@tenonjs-internal/test-support/browser'
import { repoRoot, tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, test } from 'vitest'
import { packages } from '../src/packages.js'

const components = packages.filter(({ manifest }) => manifest.tenon).map(({ folder }) => folder)

/** A copy, so that the developer's own .env and sessions are left alone. */
function skeleton() {
  const app = tempApp(
    {},
    {
      typescript: true,
      packages: ['http-message', 'http-server', 'middleware', 'session', 'view'],
    },
  )
  for (const folder of ['app', 'config', 'views', 'public']) {
    cpSync(join(repoRoot, 'apps/skeleton', folder), join(app.path, folder), { recursive: true })
  }
  return app
}

test('the home page counts visits, and its form greets once', async (context) => {
  const page = await (await launchBrowser(context)).newPage()
  const server = await serveTenon(skeleton().path)
  const failed = []
  page.on('response', (response) => response.status() >= 400 && failed.push(response.url()))
  const submit = async (name) => {
    await page.getByLabel('Your name').fill(name)
    await page.getByRole('button', { name: 'Say hello' }).click()
  }

  await page.goto(server.url)
  expect(await page.locator('#visits').textContent()).toBe('1')
  await submit('<b>Ada</b>')
  expect(await page.getByRole('status').textContent()).toBe(
    'Hello <b>Ada</b>, and welcome to Tenon.',
  )
  await server.waitFor(/"requestId":".+","visitor":"<b>Ada<\/b>"/)
  await page.reload()
  expect([
    await page.getByRole('status').count(),
    await page.locator('#visits').textContent(),
  ]).toEqual([0, '3'])
  await submit('x'.repeat(41))
  expect(await page.getByRole('alert').textContent()).toContain('1 to 40')
  expect([await page.getByLabel('Your name').inputValue(), failed]).toEqual(['x'.repeat(41), []])

  expect((await page.request.post(`${server.url}/greet`, { form: { name: 'Eve' } })).status()).toBe(
    403,
  )
  // The browser still holds its connections open.
  server.child.kill('SIGTERM')
  expect((await server.finished).code).toBe(0)
})

test.each([true, false])(
  'every published file, unedited, changes no setting (TypeScript: %s)',
  async (typescript) => {
    const app = tempApp(typescript ? { 'app/empty.ts': 'export {}' } : {}, {
      typescript,
      packages: components,
    })
    const env = {
      PORT: '1234',
      LOG_LEVEL: 'warn',
      CACHE_DRIVER: 'file',
      SESSION_DRIVER: 'memory',
      APP_DEBUG: 'true',
    }
    const settings = async () => {
      const { stdout, stderr } = await runTenon(app.path, ['config:show', '--json'], env)
      expect(stderr).toBe('')
      return JSON.parse(stdout)
    }
    const before = await settings()
    const published = await runTenon(app.path, ['vendor:publish', '--all'])
    expect(published).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Published config/autoload/session.'),
    })
    expect(await settings()).toEqual(before)
    expect(await runTenon(app.path, ['check'])).toMatchObject({ code: 0 })
  },
)
