import { renameSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { expect, test } from 'vitest'
import { load, servingApp } from './serving-app.js'

const BROKEN = 'export default 0; throw new Error("bad release")'

/** Waits for `count` workers' lines, which the primary may pass on after it prints the address. */
async function pids(server, reason, count) {
  const line = `WorkerStarted \\d ${reason} pid=(\\d+)\\n`
  await server.waitFor(new RegExp(`(${line}[^]*){${count}}`))
  return [...server.output().matchAll(new RegExp(line, 'g'))].map((match) => Number(match[1]))
}

test('a reload under load fails no request, and keeps the old workers if the new code is broken', async () => {
  const app = servingApp({ workers: 2 })
  const server = await serveTenon(app.path)
  const traffic = load(server.url)

  app.write({ 'config/version.js': BROKEN })
  server.child.kill('SIGHUP')
  await server.waitFor(/bad release.*Reload failed/)
  expect(server.output()).not.toContain('WorkerStopping 0')

  app.write({ 'config/version.js': 'export default process.env.RELEASE', '.env': 'RELEASE=v2' })
  server.child.kill('SIGHUP')
  await server.waitFor(/Reloaded 2 workers/)
  await expect.poll(() => [...traffic.answers], { timeout: 20_000 }).toEqual(['200 v1', '200 v2'])
  expect(await traffic.stop()).toEqual([])
  expect(server.output()).toMatch(
    /WorkerStarted 0 reload[^]*WorkerStopping 0[^]*WorkerStarted 1 reload[^]*WorkerStopping 1/,
  )
})

test('a crashed worker is replaced, more slowly each time that it fails', async () => {
  const app = servingApp({ workers: 2 })
  const server = await serveTenon(app.path)
  app.write({ 'config/version.js': BROKEN })
  const [first] = await pids(server, 'start', 2)
  process.kill(first, 'SIGKILL')
  await server.waitFor(/ended \(SIGKILL\)[^]*in 100ms[^]*in 200ms[^]*in 400ms/)
  expect(await (await fetch(server.url)).text()).toBe('v1')

  app.write({ 'config/version.js': 'export default "v1"' })
  expect(await pids(server, 'crash', 1)).toHaveLength(1)
})

test('no worker outlives a primary that is killed', async () => {
  const server = await serveTenon(servingApp({ workers: 'auto' }).path)
  expect(server.output()).toMatch(/with \d+ workers?\n/)
  server.child.kill('SIGKILL')
  // The workers share the primary's output, which closes when the last of them is gone.
  expect((await server.finished).signal).toBe('SIGKILL')
  await expect(fetch(server.url)).rejects.toThrow('fetch failed')
})

test('a worker with an uncaught error is replaced while it finishes its requests', async () => {
  const app = servingApp({ workers: 2 })
  app.write({
    'config/routes.js': `import { once } from 'node:events'
    export default (router) => router.get('/', async () => {
      const released = once(process, 'SIGUSR2')
      setTimeout(() => { throw new Error('stray') })
      await released
      return 'finished'
    })`,
  })
  const server = await serveTenon(app.path)
  const answer = fetch(server.url).then((response) => response.text())
  await server.waitFor(/ended \(an uncaught error\)[^]*WorkerStarted \d crash/)
  for (const pid of await pids(server, 'start', 2)) process.kill(pid, 'SIGUSR2')
  expect(await answer).toBe('finished')
})

test('a reload follows a link that has moved to a new release', async () => {
  const [first, second] = [servingApp({ workers: 2 }), servingApp({ workers: 2 })]
  second.write({ 'config/version.js': 'export default "v2"' })
  const current = join(tempApp().path, 'current')
  symlinkSync(first.path, current)
  const server = await serveTenon(current, { PWD: current })
  symlinkSync(second.path, `${current}.new`)
  renameSync(`${current}.new`, current)
  server.child.kill('SIGHUP')
  await server.waitFor(/Reloaded 2 workers/)
  expect(await (await fetch(server.url)).text()).toBe('v2')
})

test('a WorkerBus message reaches every worker once, in order', async () => {
  const app = servingApp({ workers: 2 })
  app.write({
    'config/routes.js': `import { WorkerBus } from '@tenonjs/contracts'
    export default (router, app) => {
      const bus = app.container.get(WorkerBus)
      const seen = []
      bus.subscribe('n', (n) => n === 'end' ? console.log('seen ' + seen) : seen.push(n))
      router.get('/', () => [1, 2, 3, 'end'].forEach((n) => bus.publish('n', n)))
    }`,
  })
  const server = await serveTenon(app.path)
  await fetch(server.url)
  await server.waitFor(/seen[^]*seen.*\n/)
  expect(server.output().match(/seen.*/g)).toEqual(['seen 1,2,3', 'seen 1,2,3'])
})
