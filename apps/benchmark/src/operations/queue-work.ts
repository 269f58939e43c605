// One queue library with ten jobs at a time. Each message names a measurement to make.
import assert from 'node:assert/strict'
import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'

const { DATABASE_URL = '', REDIS_URL = '' } = process.env
const CONCURRENCY = 10
const JOBS = 3000
// V8 compacts its heap twice after a load, which would outweigh the worker in a few seconds.
const IDLE_MS = 60_000

interface Contender {
  add(): Promise<unknown>
  /** Starts a worker, and gives a way to stop it. */
  work: () => Promise<() => Promise<unknown>>
}

let onJob = (): void => {}

async function bullMq(options: () => object): Promise<Contender> {
  const { Queue, Worker } = await import('bullmq')
  const { Redis } = await import('ioredis')
  const connection = new Redis(REDIS_URL, { maxRetriesPerRequest: null })
  const queue = new Queue('bare', { connection })
  return {
    add: () => queue.add('job', { id: 7 }, { removeOnComplete: true, ...options() }),
    async work() {
      const worker = new Worker('bare', async () => onJob(), {
        connection,
        concurrency: CONCURRENCY,
      })
      return () => worker.close()
    },
  }
}

const CONTENDERS: Record<string, (basePath: string) => Promise<Contender>> = {
  async Tenon(basePath) {
    const { createApp } = await import('@tenonjs/core')
    const { defineJob, Queue, QueueWorker } = await import('@tenonjs/queue')
    const job = defineJob<{ id: number }>({ name: 'job' }, () => onJob())
    const { container } = await createApp({
      basePath,
      config: { queue: { jobs: [job], concurrency: CONCURRENCY } },
    })
    const [queue, worker] = [container.get(Queue), container.get(QueueWorker)]
    return {
      add: () => queue.dispatch(job, { id: 7 }),
      work: () => worker.start().then(() => () => worker.stop()),
    }
  },

  async 'pg-boss'() {
    const { default: PgBoss } = await import('pg-boss')
    const boss = await new PgBoss(DATABASE_URL).start()
    await boss.createQueue('job')
    // It waits out its interval after every fetch, so it needs batches to be quick.
    const options = { batchSize: 100, pollingIntervalSeconds: 0.5 }
    return {
      add: () => boss.send('job', { id: 7 }),
      async work() {
        for (let count = 0; count < CONCURRENCY; count++)
          await boss.work('job', options, async (jobs) => jobs.forEach(() => onJob()))
        return () => boss.offWork('job').then(() => sleep(600))
      },
    }
  },

  async 'graphile-worker'() {
    const { Logger, makeWorkerUtils, run } = await import('graphile-worker')
    const options = { connectionString: DATABASE_URL, logger: new Logger(() => () => {}) }
    const utils = await makeWorkerUtils(options)
    await utils.migrate()
    return {
      add: () => utils.addJob('job', { id: 7 }),
      async work() {
        const runner = await run({
          ...options,
          concurrency: CONCURRENCY,
          noHandleSignals: true,
          taskList: { job: () => onJob() },
        })
        return () => runner.stop()
      },
    }
  },

  BullMQ: () => bullMq(() => ({})),

  // What Tenon has to give each job: an id for the outbox, and a priority that others can outrank.
  'BullMQ, with ids and priorities': () => bullMq(() => ({ jobId: randomUUID(), priority: 1001 })),
}

const [name = '', basePath = ''] = process.argv.slice(2)
const ready = CONTENDERS[name]!(basePath)

function afterJobs(count: number): Promise<number> {
  return new Promise(
    (resolve) => (onJob = () => (--count === 0 ? resolve(performance.now()) : undefined)),
  )
}

/** The time from a worker's start to the last of many waiting jobs. */
async function rate({ work }: Contender): Promise<number> {
  const done = afterJobs(JOBS)
  const before = performance.now()
  const stop = await work()
  const ms = (await done) - before
  await stop()
  return (JOBS / ms) * 1000
}

const MEASUREMENTS: Record<string, (contender: Contender) => Promise<Record<string, number>>> = {
  async round(contender) {
    for (let added = 0; added < JOBS; added += CONCURRENCY)
      await Promise.all(Array.from({ length: CONCURRENCY }, () => contender.add()))
    const perSecond = await rate(contender)
    const stop = await contender.work()
    const delays = []
    for (let count = 0; count < 5; count++) {
      await sleep(70)
      const [started, before] = [afterJobs(1), performance.now()]
      await contender.add()
      delays.push((await started) - before)
    }
    await stop()
    return { rate: perSecond, delay: delays.toSorted((a, b) => a - b)[2]! }
  },

  /** With jobs that are there already. It says how many it took, so that they can be replaced. */
  backlog: async (contender) => ({ rate: await rate(contender), jobs: JOBS }),

  async idle({ work }) {
    const stop = await work()
    await sleep(2000)
    const before = process.cpuUsage()
    await sleep(IDLE_MS)
    const { user, system } = process.cpuUsage(before)
    await stop()
    return { percent: ((user + system) / 1000 / IDLE_MS) * 100 }
  },
}

process.on('message', (measurement: string) => {
  void ready
    .then(MEASUREMENTS[measurement] ?? assert.fail(measurement))
    .then((sample) => process.send!(sample))
})
