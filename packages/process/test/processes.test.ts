import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon, startTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, it } from 'vitest'

const packages = ['cli', 'process', 'http-server']

const CONFIG = `import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { WorkerBus } from '@tenonjs/contracts'
const place = JSON.stringify(process.pid)
export default {
  processes: [{
    name: 'feed',
    count: 2,
    async handle(signal, { index }, container) {
      container.get(WorkerBus).subscribe('news', (text) => console.log('feed', index, 'heard', text))
      console.log('feed', index, 'started', 'v1')
      await once(signal, 'abort')
      await sleep(200)
      console.log('feed', index, 'stopped')
    },
  }],
  signals: [
    { signal: 'SIGUSR2', handle: () => console.log('second', place) },
    { signal: 'SIGUSR2', priority: 5, handle() { console.log('first', place); throw new Error('handler broke') } },
  ],
}`
const ROUTES = `import { WorkerBus } from '@tenonjs/contracts'
import { withServices } from '@tenonjs/http-server'
export default (router) => { router.get('/', withServices([WorkerBus], (_, bus) => bus.publish('news', 'hello'))) }`

const feedApp = (workers) =>
  tempApp(
    {
      'config/autoload/process.js': CONFIG,
      'config/routes.js': ROUTES,
      'config/autoload/server.js': `export default { workers: ${workers} }`,
    },
    { packages },
  )
const times = (text, count) => new RegExp(`(${text}[^]*){${count}}`)

it.each([
  ['start', 1],
  ['start', 2],
  ['dev', 1],
])(
  'tenon %s with %i workers gives processes messages, signals and time to stop',
  async (command, workers) => {
    const server = startTenon(feedApp(workers).path, [command], { PORT: '0' })
    const [url] = await server.waitFor(/http:\/\/127\.0\.0\.1:\d+/)
    await server.waitFor(times('started', 2))
    await fetch(url)
    await server.waitFor(times('heard hello', 2))
    server.child.kill('SIGUSR2')
    await server.waitFor(times('second', workers + 2))
    for (const [, pid] of server.output().matchAll(/second (\d+)/g))
      expect(server.output()).toMatch(new RegExp(`first ${pid}[^]*second ${pid}`))
    server.child.kill('SIGTERM')
    const { code, stdout } = await server.finished
    expect([code, stdout.match(/stopped/g).length]).toEqual([0, 2])
  },
)

it('a reload stops the old processes before it starts the new', async () => {
  const app = feedApp(2)
  const server = await serveTenon(app.path)
  await server.waitFor(times('started', 2))
  app.write({
    'config/autoload/process.js': CONFIG.replace('v1', 'v2').replace('count: 2', 'count: 1'),
  })
  server.child.kill('SIGHUP')
  await server.waitFor(/stopped[^]*stopped[^]*feed 0 started v2/)
  // They end by themselves when their supervisor is gone.
  server.child.kill('SIGKILL')
  await server.finished
})

it('restarts a generated process that throws, with backoff, while the app serves', async () => {
  const app = tempApp({ 'app/empty.ts': 'export {}' }, { packages, typescript: true })
  for (const kind of ['process', 'signal']) await runTenon(app.path, [`gen:${kind}`, 'Feed'])
  const file = 'app/processes/feed-process.ts'
  app.write({
    'app/processes/calm.ts': app.read(file).replace("'feed'", "'calm'"),
    [file]: app
      .read(file)
      .replace('await sleep', "if (signal) throw new Error('broke')\nawait sleep"),
  })
  const server = await serveTenon(app.path)
  await server.waitFor(/feed failed[^]*restarts in 100ms[^]*restarts in 200ms/)
  expect((await fetch(server.url)).status).toBe(404)
  server.child.kill('SIGUSR2')
  await server.waitFor(times('A signal arrived', 2))
  server.child.kill('SIGTERM')
  await server.finished
  expect(server.output()).not.toContain('calm')
}, 120_000)

it('stops the boot for two processes of one name, and for an unknown signal', async () => {
  const check = async (config) =>
    (
      await runTenon(
        tempApp({ 'config/autoload/process.js': `export default ${config}` }, { packages }).path,
        ['check'],
      )
    ).stderr
  expect(
    await check("{ processes: [{ name: 'a', handle() {} }, { name: 'a', handle() {} }] }"),
  ).toContain('two processes are named "a"')
  expect(await check("{ signals: [{ signal: 'SIGKILL', handle() {} }] }")).toContain(
    'process.signals',
  )
})
