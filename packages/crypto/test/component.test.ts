import { statSync } from 'node:fs'
import { join } from 'node:path'
import { parseEnv } from 'node:util'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { createApp } from '@tenonjs/core'
import { ConfigProvider, Encrypter, generateKey, Hasher } from '@tenonjs/crypto'
import { expect, it, onTestFinished } from 'vitest'
import published from '../publish/crypto.js'

const packages = ['crypto']

async function boot(basePath: string, env = {}) {
  const app = await createApp({ basePath, env: { LOG_LEVEL: 'error', ...env } })
  onTestFinished(() => app.close())
  return app.container
}

it('publishes the defaults', () => {
  expect(published.hash).toEqual((ConfigProvider() as any).crypto.hash)
})

it('stops the boot at a short key', async () => {
  await expect(boot(tempApp({}, { packages }).path, { APP_KEY: 'short' })).rejects.toThrow(
    /INVALID_KEY.*32/,
  )
})

it.each(['production', ''])(
  'with NODE_ENV=%j and no key, hashes but does not encrypt',
  async (NODE_ENV) => {
    const container = await boot(tempApp({}, { packages }).path, { NODE_ENV })
    expect(container.get(Hasher)).toBeInstanceOf(Hasher)
    expect(() => container.get(Encrypter)).toThrow('key:generate')
  },
)

it.each(['development', 'test'])('in %s, a stand-in key outlives the app', async (NODE_ENV) => {
  const { path } = tempApp({}, { packages })
  const text = (await boot(path, { NODE_ENV })).get(Encrypter).encrypt(1)
  expect((await boot(path, { NODE_ENV })).get(Encrypter).decrypt(text)).toBe(1)
})

it('key:generate writes a key once, and rotates it without loss', async () => {
  const app = tempApp({}, { packages })
  expect((await runTenon(app.path, ['key:generate'])).code).toBe(0)
  expect(app.read('.env')).toMatch(/^APP_KEY=[\da-f]{64}\n$/)
  expect(statSync(join(app.path, '.env')).mode & 0o777).toBe(0o600)

  const old = `a #key with $& ${generateKey()}`
  app.write({ '.env': `# Mine\r\nexport APP_KEY="${old}"\r\nB=1` })
  const [again, shown] = await Promise.all([
    runTenon(app.path, ['key:generate']),
    runTenon(app.path, ['key:generate', '--show']),
  ])
  expect([again.code, again.stderr]).toEqual([1, expect.stringContaining('--rotate')])
  expect(shown.stdout).toMatch(/^[\da-f]{64}\n$/)

  expect(await runTenon(app.path, ['key:generate', '--rotate'])).toMatchObject({
    code: 0,
    stderr: '',
  })
  expect(app.read('.env')).toMatch(/^# Mine\r\nexport APP_KEY=[\da-f]{64}\r\nB=1\r\n/)
  expect(parseEnv(app.read('.env')).APP_PREVIOUS_KEYS).toBe(old)
  expect((await boot(app.path)).get(Encrypter).decrypt(new Encrypter(old).encrypt(1))).toBe(1)
})

it('guards a route behind a TLS proxy and a base path, and does not serve it with no key', async () => {
  const routes = `import { UrlSigner } from '@tenonjs/crypto'
    import { withServices } from '@tenonjs/http-server'
    export default (router) => {
      router.get('/file/{id}', () => 'the file', { name: 'file', middleware: ['signed:share'] })
      router.get('/link', withServices([UrlSigner], (request, signer) =>
        signer.sign('https://shop.test' + router.url('file', { id: 'é', a: '' }), { purpose: 'share', expiresIn: '1h' })))
    }`
  const app = tempApp(
    {
      'config/routes.js': routes,
      'config/config.js': "export default { server: { basePath: '/shop' } }",
    },
    { packages: [...packages, 'http-server'] },
  )
  const [{ url }, keyless] = await Promise.all([
    serveTenon(app.path, { APP_KEY: generateKey() }),
    runTenon(app.path, ['start'], { PORT: '0' }),
  ])
  expect([keyless.code, keyless.stderr]).toEqual([1, expect.stringContaining('APP_KEY is not set')])

  const link = (await (await fetch(`${url}/shop/link`)).text()).replace('https://shop.test', url)
  expect(link).toContain('?a=&')
  expect(await (await fetch(link)).text()).toBe('the file')
  expect((await fetch(`${link}&admin=1`)).status).toBe(403)
})
