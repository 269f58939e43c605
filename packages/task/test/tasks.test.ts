import { pathToFileURL } from 'node:url'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { Context } from '@tenonjs/context'
import { Locale, RequestId, WorkerBus } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
import { QueryError } from '@tenonjs/database'
import { HttpError } from '@tenonjs/http-message'
import { Task, Tasks } from '@tenonjs/task'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'

const folder = tempApp(
  {
    'app/errors.js': `export class OutOfPaper extends RangeError { code = 'E_PAPER' }`,
    'app/other/errors.js': `export class OutOfPaper extends RangeError {}`,
    'lib/hidden.js': `
      import { Task } from '@tenonjs/task'
      export class Listed extends Error {}
      export class Greeter {
        constructor(word) { this.word = word }
        async greet() { return this.word }
      }
      Task()(Greeter.prototype, 'greet')
      export const double = (n) => n * 2`,
    'config/config.js': `
      import { writeFileSync } from 'node:fs'
      import { isMainThread } from 'node:worker_threads'
      import { env } from '@tenonjs/core'
      import { Greeter, Listed } from '../lib/hidden.js'
      const dispose = () => !isMainThread && writeFileSync(new URL('../disposed', import.meta.url), env('WORD'))
      export default {
        task: { errors: [Listed] },
        dependencies: [
          { provide: 'greeter', useClass: Greeter, inject: [{ config: 'word' }] },
          { provide: 'resource', useFactory: async () => ({ dispose }) },
        ],
      }`,
    'app/work.js': `
      import { existsSync } from 'node:fs'
      import { threadId } from 'node:worker_threads'
      import { Context } from '@tenonjs/context'
      import { Locale, RequestId, WorkerBus } from '@tenonjs/contracts'
      import { Database, Transactional } from '@tenonjs/database'
      import { HttpError } from '@tenonjs/http-message'
      import { Retry } from '@tenonjs/retry'
      import { Task } from '@tenonjs/task'
      import { Listed } from '../lib/hidden.js'
      import { OutOfPaper } from './other/errors.js'
      class Unknown extends TypeError { get code() { return 7 } }
      export class Work {
        static inject = [Database, WorkerBus]
        attempts = 0
        constructor(db, bus) { Object.assign(this, { db, bus }) }
        async echo(value) { return value }
        async where() { return [threadId, Context.get(RequestId), Context.get(Locale)] }
        async nested() { return [threadId, ...(await this.where())] }
        async spinUntil(file, signal) { this.bus.publish('spinning', signal?.aborted); while (!existsSync(file)); return 'done' }
        async hang() {
          await this.db.transaction(async () => {
            await this.db.kysely.insertInto('rows').values({ attempt: 0 }).execute()
            for (;;);
          })
        }
        async exit() { process.exit(3) }
        async stray() { setTimeout(() => { throw new Error('stray') }); await new Promise(() => {}) }
        async closure() { return () => 1 }
        async fail(kind) {
          if (kind === 'query') await this.db.kysely.selectFrom('missing').selectAll().execute()
          const circular = new Error('loop')
          circular.cause = circular
          throw {
            own: Object.assign(new OutOfPaper('empty', { cause: new Listed('jam') }), { code: 'E_TRAY', tray: [2], retry() {} }),
            http: new HttpError(429, 'Slow down', { headers: { 'retry-after': '3' } }),
            many: new AggregateError([new Unknown('odd'), circular, AbortSignal.abort().reason]),
            text: 'plain',
          }[kind]
        }
        async save() {
          await this.db.kysely.insertInto('rows').values({ attempt: ++this.attempts }).execute()
          if (this.attempts < 4) throw new Error('attempt ' + this.attempts)
        }
        plain(a, b) { return [a + b, threadId] }
      }
      for (const name of ['echo', 'where', 'nested', 'spinUntil', 'exit', 'stray', 'closure', 'fail', 'save'])
        Task({ timeout: '1m' })(Work.prototype, name)
      Task({ timeout: '300ms' })(Work.prototype, 'hang')
      Transactional()(Work.prototype, 'save')
      Retry({ attempts: 2, backoff: '0ms' })(Work.prototype, 'save')`,
  },
  { packages: ['task', 'context', 'database', 'http-message', 'retry'], keep: true },
)
afterAll(() => folder.remove())

async function boot(task, word = 'hello') {
  const app = await createApp({
    basePath: folder.path,
    config: { task, word, listeners: [{ event: 'Never', handle() {} }] },
    env: { DATABASE_URL: `sqlite:${folder.path}/db.sqlite`, WORD: word },
  })
  const { Work } = await app.import('app/work')
  const spinning = () =>
    new Promise((heard) => app.container.get(WorkerBus).subscribe('spinning', heard))
  return { app, Work, spinning, work: app.container.get(Work), tasks: app.container.get(Tasks) }
}

const caught = (call) => call.then(() => expect.unreachable()).catch((error) => error)

describe('with one thread', () => {
  let app, Work, work, tasks, spinning
  beforeAll(async () => {
    ;({ app, Work, work, tasks, spinning } = await boot({
      threads: 1,
      maxWaiting: 2,
      maxSize: '1mb',
    }))
    await work.db.kysely.schema.createTable('rows').addColumn('attempt', 'integer').execute()
    return () => app.close()
  })
  const rows = () => work.db.kysely.selectFrom('rows').selectAll().execute()

  test("runs in another thread, with the caller's id and locale", async () => {
    const [thread, ...context] = await Context.with(RequestId, 'r1', () =>
      Context.with(Locale, 'fr', () => work.where()),
    )
    expect(thread).toBeGreaterThan(0)
    expect(context).toEqual(['r1', 'fr'])
    expect((await work.nested()).slice(0, 2)).toEqual([thread, thread])
    expect(await tasks.run(Work, 'plain', [1, 2])).toEqual([3, thread])
  })

  test('copies data at the call, and refuses what it cannot copy', async () => {
    const data = () => ({
      at: new Date(5),
      big: 1n,
      map: new Map([[1, 2]]),
      file: Buffer.from('é'),
    })
    const sent = data()
    const echoed = work.echo(sent)
    sent.map.clear()
    expect(await echoed).toStrictEqual(data())
    await expect(work.echo({ run() {} })).rejects.toThrow('arguments of Work.echo cannot be copied')
    await expect(work.closure()).rejects.toThrow('result of Work.closure cannot be copied')
    await expect(work.echo(Buffer.alloc(2 ** 20))).rejects.toThrow('of 1048576 allowed')
  })

  test('an error keeps its class, code, fields, cause and stack', async () => {
    const { OutOfPaper } = await app.import('app/other/errors')
    const own = await caught(work.fail('own'))
    expect(own.constructor).toBe(OutOfPaper)
    expect({ ...own }).toEqual({ code: 'E_TRAY', tray: [2] })
    expect(own.cause).toBeInstanceOf((await app.import('lib/hidden')).Listed)
    expect(own.stack).toMatch(/empty[^]*work\.js/)

    const http = await caught(work.fail('http'))
    expect(http).toBeInstanceOf(HttpError)
    expect(http).toMatchObject({
      status: 429,
      summary: 'Slow down',
      headers: { 'retry-after': '3' },
    })
    expect(await caught(work.fail('query'))).toBeInstanceOf(QueryError)
    const { errors } = await caught(work.fail('many'))
    expect(errors.map((one) => [one.constructor, one.name, one.code])).toEqual([
      [TypeError, 'TypeError', 7],
      [Error, 'Error', undefined],
      [DOMException, 'AbortError', 20],
    ])
    expect(await caught(work.fail('text'))).toBe('plain')
  })

  test('finds a class outside app/ by its binding, and names one that it cannot find', async () => {
    expect(await app.container.get('greeter').greet()).toBe('hello')
    class Local {
      @Task()
      async run() {}
    }
    await expect(app.container.get(Local).run()).rejects.toThrow('finds no class Local')
    await expect(tasks.run(Work, 'plan', [])).rejects.toThrow('Work has no function "plan"')
    expect(() => Task({ timeout: 5 })).toThrow('a duration above zero')
  })

  test('@Retry runs once, in the caller, and @Transactional in the thread', async () => {
    await expect(work.save()).rejects.toThrow('attempt 2')
    await work.save()
    expect([work.attempts, await rows()]).toEqual([0, [{ attempt: 4 }]])
  })

  test('the caller goes on while a task spins, and the queue is bounded', async () => {
    const heard = spinning()
    const spinner = work.spinUntil(`${folder.path}/go`)
    await heard
    const controller = new AbortController()
    const queued = [
      work.echo(1),
      caught(tasks.run(Work, 'echo', [2], { signal: controller.signal })),
    ]
    expect(await caught(work.echo(3))).toMatchObject({ code: 'TENON_TASK_QUEUE_FULL', status: 503 })
    controller.abort('left')
    expect(await queued[1]).toBe('left')
    folder.write({ go: '' })
    expect([await spinner, await queued[0]]).toEqual(['done', 1])
  })

  test('only the task that times out fails, and its transaction is undone', async () => {
    const [hung, next] = [caught(work.hang()), tasks.run(Work, 'echo', [1], { timeout: '250ms' })]
    expect(await hung).toMatchObject({ code: 'TENON_TASK_TIMEOUT', status: 504 })
    expect(await next).toBe(1)
    await work.db.kysely.deleteFrom('rows').where('attempt', '>', 0).execute()
    expect(await rows()).toEqual([])
  })

  test('a signal among the arguments ends a running task', async () => {
    const controller = new AbortController()
    const heard = spinning()
    const spinner = caught(work.spinUntil(`${folder.path}/never`, controller.signal))
    expect(await heard).toBe(false)
    controller.abort('left')
    expect(await spinner).toBe('left')
  })

  test.each(['exit', 'stray'])('a thread that dies by %s is replaced', async (method) => {
    const [crashed, next] = [caught(work[method]()), work.echo(1)]
    expect([(await crashed).code, await next]).toEqual(['TENON_TASK_CRASHED', 1])
  })
})

test("closing waits for accepted tasks, and disposes the thread's services", async () => {
  const { app, work } = await boot({ threads: 1 }, 'closed')
  const results = Promise.all([work.echo(1), work.echo(2)])
  await app.close()
  expect([await results, folder.read('disposed')]).toEqual([[1, 2], 'closed'])
  await expect(work.echo(3)).rejects.toThrow(/CLOSED|DISPOSED/)
})

test('inline tasks stay in this thread, and still copy their data', async () => {
  const { app, work, tasks, Work } = await boot({ inline: true })
  onTestFinished(() => app.close())
  const { threadId } = await import('node:worker_threads')
  expect((await work.where())[0]).toBe(threadId)
  expect(await tasks.run(Work, 'plain', [1, 2])).toEqual([3, threadId])
  await expect(work.closure()).rejects.toThrow('TENON_INVALID_TASK_DATA')
})

test("with no app, it runs a module's functions, and limits waiting and memory", async () => {
  folder.write({
    'lib/plain.js': `
      export const double = (n) => n * 2
      export function spin() { for (;;); }
      export function hoard() { for (const all = []; ; ) all.push({ at: all.length }) }`,
  })
  const module = pathToFileURL(`${folder.path}/lib/plain.js`)
  const tasks = new Tasks({ threads: 1, maxMemory: '32mb' })
  onTestFinished(() => tasks.close())
  expect(await tasks.run(module, 'double', [4])).toBe(8)
  await expect(tasks.run(module, 'hoard', [], { timeout: '1m' })).rejects.toThrow('memory limit')

  const impatient = new Tasks({ threads: 1, waitTimeout: '1ms' })
  onTestFinished(() => impatient.close())
  await expect(impatient.run(module, 'spin')).rejects.toThrow('no thread was ready within 1ms')
})
