import {
  runTenon,
  serveTenon,
  startProcess,
  tenonBin,
} from '@tenonjs-internal/test-support/tenon-process'
import { describe, expect, test } from 'vitest'
import { load, servingApp } from './serving-app.js'

describe.each([1, 2])('with %d worker(s)', (workers) => {
  test.each(['SIGTERM', 'SIGINT'] as const)(
    '%s finishes requests, then disposes, then exits with 0',
    async (signal) => {
      const server = await serveTenon(servingApp({ workers }).path)
      const slow = fetch(`${server.url}/slow/500`)
      await server.waitFor(/handling/)
      server.child.kill(signal)
      expect(await (await slow).json()).toEqual({ open: true })
      const { code, stdout } = await server.finished
      expect(code).toBe(0)
      expect(stdout).toMatch(
        new RegExp(
          `WorkerStarted 0 start[^]*SignalReceived ${signal}[^]*WorkerStopping 0[^]*disposed`,
        ),
      )
      expect(stdout.match(/SignalReceived/g)).toHaveLength(workers)
    },
  )

  test('a shutdown under load cuts no response', async () => {
    const server = await serveTenon(servingApp({ workers }).path)
    const traffic = load(`${server.url}/slow/20`)
    await expect.poll(traffic.count, { timeout: 20_000 }).toBeGreaterThan(40)
    server.child.kill('SIGTERM')
    expect((await server.finished).code).toBe(0)
    // A connection that was never accepted is refused, or reset if the system had queued it.
    expect(
      (await traffic.stop()).filter((code) => code !== 'ECONNREFUSED' && code !== 'ECONNRESET'),
    ).toEqual([])
    expect([...traffic.answers]).toEqual(['200 {"open":true}'])
    expect(traffic.count()).toBe(server.output().match(/handling/g)!.length)
  })

  test('shutdownTimeout forces the exit, which is not 0', async () => {
    const server = await serveTenon(servingApp({ workers, shutdownTimeout: '200ms' }).path)
    const stuck = fetch(`${server.url}/slow/600000`).catch(() => 'cut')
    await server.waitFor(/handling/)
    server.child.kill('SIGTERM')
    expect(await server.finished).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('TENON_SHUTDOWN_TIMEOUT'),
    })
    expect(await stuck).toBe('cut')
  })

  test('a taken port is one line', async () => {
    const app = servingApp({ workers })
    const { port } = new URL((await serveTenon(servingApp().path)).url)
    expect(await runTenon(app.path, ['start'], { PORT: port })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(new RegExp(`^TENON_\\w+: .*${port}.*\n$`)),
    })
  })
})

test('a service that never finishes disposing cannot hold the process', async () => {
  const server = await serveTenon(servingApp({ shutdownTimeout: '200ms' }).path, { HANG: '1' })
  server.child.kill('SIGTERM')
  expect(await server.finished).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('TENON_SHUTDOWN_FORCED'),
  })
})

test('an uncaught error is logged, and requests in flight still finish', async () => {
  const server = await serveTenon(servingApp().path)
  const slow = fetch(`${server.url}/slow/1000`)
  await server.waitFor(/handling/)
  await fetch(`${server.url}/crash`)
  expect(await (await slow).json()).toEqual({ open: true })
  expect(await server.finished).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/"level":"fatal".*stray/),
  })
})

test('without workers, SIGHUP warns and the app keeps serving', async () => {
  const server = await serveTenon(servingApp().path)
  server.child.kill('SIGHUP')
  await server.waitFor(/SIGHUP reloads only when/)
  expect(await (await fetch(server.url)).text()).toBe('v1')
})

test('PORT=80a stops the start, by name', async () => {
  expect(await runTenon(servingApp().path, ['start'], { PORT: '80a' })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('PORT must be a number, but is "80a"'),
  })
})

test('as PID 1, which gets no default action, SIGTERM ends an early boot', async () => {
  const app = servingApp()
  app.write({
    'pid-1.cjs': `Object.defineProperty(process, 'pid', { value: 1 })`,
    'config/config.js': `console.log('loading')\nawait new Promise(() => setInterval(() => {}, 1000))`,
  })
  const running = startProcess(process.execPath, ['-r', './pid-1.cjs', tenonBin, 'start'], app.path)
  await running.waitFor(/loading/)
  running.child.kill('SIGTERM')
  expect(await running.finished).toMatchObject({ code: 143, signal: null })
})
