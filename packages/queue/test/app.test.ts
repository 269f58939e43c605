import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { createApp } from '@tenonjs/core'
import { Database } from '@tenonjs/database'
import { defineJob, Queue } from '@tenonjs/queue'
import { FakeQueue } from '@tenonjs/queue/testing'
import { expect, it, onTestFinished } from 'vitest'

it('runs a generated job in a serving app, or in queue:work alone', async () => {
  const app = tempApp(
    {
      'app/orders.ts': `import { Controller, PostMapping } from '@tenonjs/http-server'
        import { Queue } from '@tenonjs/queue'
        import { SendReceipt } from './jobs/send-receipt.js'
        @Controller() export class Orders {
          constructor(private readonly queue: Queue) {}
          @PostMapping('/orders') create() { return this.queue.dispatch(SendReceipt, { id: 7 }) }
          // @ts-expect-error the payload has a type
          wrong() { return this.queue.dispatch(SendReceipt, { id: '7' }) }
        }`,
    },
    { packages: ['cli', 'database', 'queue', 'http-server'], typescript: true },
  )
  const orders = app.read('app/orders.ts')
  app.write({ 'app/orders.ts': 'export {}' })
  for (const command of ['gen:job SendReceipt', 'queue:table', 'migrate'])
    expect(await runTenon(app.path, command.split(' '))).toMatchObject({ code: 0 })
  app.write({ 'app/orders.ts': orders })

  const alone = await serveTenon(app.path, { QUEUE_EMBEDDED: 'false' })
  await fetch(`${alone.url}/orders`, { method: 'POST' })
  expect((await runTenon(app.path, ['queue:status'])).stdout).toMatch(/default\s+1\s+0/)
  expect((await runTenon(app.path, ['queue:work', '--until-empty'])).stderr).toContain(
    'Running a job',
  )
  const serving = await serveTenon(app.path)
  await fetch(`${serving.url}/orders`, { method: 'POST' })
  await serving.waitFor(/Running a job/)
  serving.child.kill('SIGTERM')
  expect((await serving.finished).code).toBe(0)
}, 120_000)

const boot = async (config) => {
  const { path } = tempApp({}, { packages: ['database', 'queue'] })
  const app = await createApp({
    basePath: path,
    env: { DATABASE_URL: 'sqlite::memory:', LOG_LEVEL: 'silent' },
    config,
  })
  onTestFinished(() => app.close())
  return app.container
}

it('stops the boot for jobs that share a name, or lack a handler or a service', async () => {
  class Needy {
    static inject = ['nothing']
    handle() {}
  }
  const jobs = [
    defineJob({ name: 'twin' }, () => {}),
    defineJob({ name: 'twin' }, () => {}),
    class Empty {},
    Needy,
  ]
  const { message } = await boot({ queue: { jobs } }).catch((error) => error)
  for (const text of ['both the job "twin"', 'Empty has no handle()', 'nothing'])
    expect(message).toContain(text)
})

it('checks payloads, and has a fake that records what commits', async () => {
  const validate = (value) =>
    typeof value?.id === 'string'
      ? { value: Number(value.id) }
      : { issues: [{ message: 'canary', path: ['id'] }] }
  const seen = []
  const Checked = defineJob(
    { name: 'checked', schema: { '~standard': { version: 1, vendor: 'test', validate } } },
    (id) => {
      if (seen.push(id) > 1) throw new Error('the second fails')
    },
  )
  const fake = new FakeQueue()
  const container = await boot({
    queue: { jobs: [Checked], maxPayloadSize: '1kb' },
    dependencies: [fake.binding],
  })
  const [queue, db] = [container.get(Queue), container.get(Database)]
  await expect(queue.dispatch(Checked, { id: 1 })).rejects.toThrow(
    /does not fit its schema\s+payload\.id$/,
  )
  await expect(queue.dispatch(Checked, { id: 'x'.repeat(2000) })).rejects.toThrow(
    'maxPayloadSize is 1024',
  )
  await expect(queue.dispatch(Checked, { id: '1', run() {} })).rejects.toThrow('cannot be stored')
  await expect(queue.dispatch(Checked, { id: '1' }, { queue: 'typo' })).rejects.toThrow(
    'no worker takes jobs',
  )
  await db
    .transaction(() => queue.dispatch(Checked, { id: '1' }).then(() => Promise.reject(new Error())))
    .catch(() => {})
  await db.transaction(() => queue.dispatch(Checked, { id: '2' }, { delay: '1m' }))
  expect(fake.dispatched(Checked)).toMatchObject([{ payload: { id: '2' }, delayMs: 60_000 }])
  await queue.dispatch(Checked, { id: '3' })
  await expect(fake.run()).rejects.toThrow('the second fails')
  expect(seen).toEqual([2, 3])
})
