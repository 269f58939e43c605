import { setTimeout as sleep } from 'node:timers/promises'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startNats } from '@tenonjs-internal/test-support/messaging-servers'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { Nats } from '@tenonjs/nats'
import { createTestApp } from '@tenonjs/testing'
import { describe, expect, it, onTestFinished } from 'vitest'

const CONSUMER = `import { Consumer } from '@tenonjs/nats'
export class Orders {
  static inject = ['handle']
  constructor(handle) { this.work = handle }
  handle(data, message) { return this.work(data, message) }
}`

async function setUp() {
  const server = await startNats()
  const apps: { close(): Promise<void> }[] = []
  onTestFinished(async () => {
    for (const app of apps) await app.close()
    await server.stop()
  })
  const log: string[] = []
  async function boot(options: object, handle: (data: any, message: any) => unknown) {
    const files = {
      'app/orders.js': `${CONSUMER}\nConsumer(${JSON.stringify({ subject: 'orders.*', ...options })})(Orders)`,
    }
    const nats = {
      timeout: '1s',
      streams: 'stream' in options ? { ORDERS: { subjects: ['orders.*'] } } : {},
    }
    const app = await createTestApp({
      basePath: tempApp(files, { packages: ['nats', 'http-server'] }).path,
      env: { NATS_URL: server.url, PORT: '0' },
      bindings: [{ provide: 'handle', useValue: handle }],
      config: {
        nats,
        health: { enabled: true },
        logger: { destination: { write: (line: string) => log.push(line) } },
      },
    })
    apps.push(app)
    await app.application.start()
    return { app, nats: app.container.get(Nats) }
  }
  return { server, boot, log }
}

const eventually = (read: () => unknown) => expect.poll(read, { timeout: 20_000 })

describe.runIf(installed('nats'))('NATS', () => {
  it('answers requests, and names what went wrong', async () => {
    const { nats } = await (
      await setUp()
    ).boot({}, ({ count }, { subject }) =>
      count ? { subject, count } : Promise.reject(new Error('secret')),
    )
    expect(await nats.request('orders.new', { count: 2 })).toEqual({
      subject: 'orders.new',
      count: 2,
    })
    await expect(nats.request('orders.new', {})).rejects.toThrow(
      'the consumer of the request failed',
    )
    await expect(nats.request('nobody', {})).rejects.toThrow('TENON_NATS_FAILED')
    await expect(nats.publish('a\r\nPUB b', {})).rejects.toThrow('a subject must be')
  })

  it('gives each message to one of a group, within its concurrency, and drains at shutdown', async () => {
    const { boot } = await setUp()
    const done: number[] = []
    let [running, most] = [0, 0]
    const handle = async (number: number) => {
      most = Math.max(most, ++running)
      await sleep(50)
      running--
      done.push(number)
    }
    const apps = [await boot({ concurrency: 3 }, handle), await boot({ concurrency: 3 }, handle)]
    const numbers = Array.from({ length: 60 }, (_, index) => index)
    await Promise.all(numbers.map((number) => apps[0]!.nats.publish('orders.new', number)))
    await Promise.all(apps.map(({ app }) => app.close()))
    expect([done.toSorted((a, b) => a - b), most]).toEqual([numbers, 6])
  })

  it('redelivers a stored message a bounded number of times', async () => {
    const { boot, log } = await setUp()
    const seen: string[] = []
    const { nats } = await boot(
      { stream: 'ORDERS', attempts: 3, backoff: '10ms' },
      (name, { attempt }) => {
        seen.push(`${name} ${attempt}`)
        if (name === 'never' || attempt === 1) throw new Error('broken')
      },
    )
    for (const name of ['never', 'second', 'second'])
      await nats.store('orders.new', name, { id: name })
    await eventually(() => log.join()).toContain('for the last time')
    await sleep(300)
    expect(seen.toSorted()).toEqual(['never 1', 'never 2', 'never 3', 'second 1', 'second 2'])
  })

  it.each([{}, { stream: 'ORDERS' }])(
    'is not ready in an outage, and comes back after it: %j',
    async (options) => {
      const { server, boot, log } = await setUp()
      const seen = new Set()
      const { app, nats } = await boot(options, (data) => void seen.add(data))
      const ready = async () => (await app.get('/health/ready')).status
      expect(await ready()).toBe(200)
      await server.kill()
      await eventually(ready).toBe(503)
      await expect(nats.publish('orders.new', 'lost')).rejects.toThrow('TENON_NATS_FAILED')
      // Longer than the client's own ten attempts would last.
      await sleep(6000)
      await server.restart()
      await eventually(ready).toBe(200)
      await nats.publish('orders.new', 'back')
      await eventually(() => seen.has('back')).toBe(true)
      expect(log.join()).not.toContain('canary')
    },
    60_000,
  )
})
