import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { freePort } from '@tenonjs-internal/test-support/free-port'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import {
  runTenon,
  startProcess,
  startTenon,
  tenonBin,
} from '@tenonjs-internal/test-support/tenon-process'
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

test('dev serves again after a rejection and an edit in a linked package, with the debugger on the app', async () => {
  const linked = tempApp({
    'package.json': { name: 'shared', type: 'module', exports: './dist/index.js' },
    'dist/index.js': 'export default "one"',
  })
  const app = tempApp(
    {
      'config/routes.js': `import { url } from 'node:inspector'
      import { BootWarnings } from '@tenonjs/contracts'
      import word from 'shared'
      export default (router, app) => {
        app.container.get(BootWarnings).add('from a component')
        router.get('/', () => ({ word, dev: process.env.TENON_DEV, debugger: new URL(url()).port }))
        router.get('/reject', () => void Promise.reject(new Error('stray')))
      }`,
    },
    { packages: ['http-server'] },
  )
  symlinkSync(linked.path, join(app.path, 'node_modules/shared'))
  const manifest = JSON.parse(app.read('package.json'))
  manifest.dependencies.shared = '*'
  app.write({ 'package.json': manifest })

  const port = String(await freePort())
  const get = async (running, from) => {
    const [url] = await running.waitFor(/http:\/\/127\.0\.0\.1:\d+/, from)
    return { url, body: await (await fetch(url)).json() }
  }
  const args = [`--inspect=${port}`, tenonBin, 'dev']
  const dev = startProcess(process.execPath, args, app.path, { PORT: '0' })
  const first = await get(dev, 0)
  expect(first.body).toEqual({ word: 'one', dev: '1', debugger: port })
  await dev.waitFor(/Warning: from a component/)

  let from = dev.output().length
  await fetch(`${first.url}/reject`)
  expect((await get(dev, from)).body).toEqual(first.body)

  from = dev.output().length
  linked.write({ 'dist/index.js': 'export default "two"' })
  expect((await get(dev, from)).body).toEqual({ ...first.body, word: 'two' })
  dev.child.kill()
  expect((await dev.finished).code).toBe(0)

  const flagged = startTenon(app.path, ['dev', '--inspect', port], { PORT: '0' })
  expect((await get(flagged, 0)).body.debugger).toBe(port)
  expect(await runTenon(app.path, ['dev', '--inspect', '80'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--inspect cannot listen on "80"'),
  })
}, 120_000)
