import { freePort } from '@tenonjs-internal/test-support/free-port'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { startTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, test, vi } from 'vitest'

const routes = (body) => ({
  'config/routes.ts': `import type { HttpRouter } from '@tenonjs/http-server'
    import { env } from '@tenonjs/core'

    export default (router: HttpRouter) => {
      router.get('/', () => env('WORD', 'none'))
      ${body}
    }`,
})

test('dev serves each edit, shows type errors and .ts lines, and survives a failed boot', async () => {
  const app = tempApp(
    { ...routes(''), 'config/server.ts': 'export default {}' },
    { typescript: true, packages: ['http-server'] },
  )
  const port = await freePort()
  const get = async (path = '/') => (await fetch(`http://127.0.0.1:${port}${path}`)).text()
  const dev = startTenon(app.path, ['dev'], { PORT: String(port) })
  const edit = (files, expected) => {
    const from = dev.output().length
    app.write(files)
    return dev.waitFor(expected, from)
  }
  await dev.waitFor(/Serving http on/)
  expect(await get()).toBe('none')
  await dev.waitFor(/Warning: nothing loads config\/server\.ts/)

  await edit({ '.env': 'WORD=one' }, /Serving/)
  expect(await get()).toBe('one')

  await edit(
    routes('const n: number = "x"'),
    /config\/routes\.ts\(6,\d+\): error TS2322[^]*last good build/,
  )
  expect(await get()).toBe('one')

  await edit(
    routes('throw new Error("no boot")'),
    /no boot[^]*config\/routes\.ts:6[^]*Waiting for a change/,
  )
  await edit(routes('router.get("/fail", () => { throw new Error("in handler") })'), /Serving/)
  await get('/fail')
  await dev.waitFor(/in handler.*config\/routes\.ts:6/)

  // The app must not outlive the watcher, however that ends.
  dev.child.kill('SIGKILL')
  await vi.waitFor(() => expect(get()).rejects.toThrow('fetch failed'), { timeout: 20_000 })
}, 120_000)
