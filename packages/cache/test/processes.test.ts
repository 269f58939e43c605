import { fork } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis, startRedisCluster } from '@tenonjs-internal/test-support/redis-server'
import { startTogether } from '@tenonjs-internal/test-support/start-together'
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { until } from './support/tools.js'

function startWorker() {
  const child = fork(new URL('support/worker.mjs', import.meta.url), {
    serialization: 'advanced',
    execArgv: [],
  })
  const pending = new Map<number, (reply: any) => void>()
  const loads: string[] = []
  child.on('message', (reply: any) =>
    reply.loading ? loads.push(reply.loading) : pending.get(reply.id)!(reply),
  )
  const ask = (action: string, ...args: unknown[]) =>
    new Promise<any>((resolve, reject) => {
      const id = pending.size
      pending.set(id, ({ result, error }) => (error ? reject(new Error(error)) : resolve(result)))
      child.send({ id, action, args })
    })
  return { child, loads, ask }
}

type Worker = ReturnType<typeof startWorker>

const addressOf = ({ host, port }: { host: string; port: number }) => ({ host, port })

async function standalone() {
  const server = await startRedis()
  return { config: { address: addressOf(server) }, stop: () => server.stop() }
}

const backends = {
  redis: standalone,
  tiered: standalone,
  async cluster() {
    const cluster = await startRedisCluster()
    return { config: { address: addressOf(cluster.nodes[0]!) }, stop: () => cluster.stop() }
  },
  async file() {
    const path = mkdtempSync(join(tmpdir(), 'tenon-cache-'))
    return {
      config: { path },
      stop: async () => rmSync(path, { recursive: true, force: true, maxRetries: 5 }),
    }
  },
}

const kinds = installed('redis')
  ? (['redis', 'cluster', 'tiered', 'file'] as const)
  : (['file'] as const)

let workers: [Worker, Worker, Worker, Worker]
beforeAll(() => void (workers = [startWorker(), startWorker(), startWorker(), startWorker()]))
const started = startTogether(Object.fromEntries(kinds.map((kind) => [kind, backends[kind]])))
afterAll(() => {
  for (const { child } of workers) child.kill('SIGKILL')
})

describe.each(kinds)('4 processes on %s', (kind) => {
  const open = (worker: Worker, lease: string) =>
    worker.ask('open', { kind, ...started[kind]!.config }, { lease })
  const everywhere = async (action: string, ...args: unknown[]) =>
    (await Promise.all(workers.map((worker) => worker.ask(action, ...args)))).flat()
  const loaders = (key: string) =>
    workers.flatMap((worker) => worker.loads.filter((it) => it === key).map(() => worker))
  const loaderOf = async (key: string) => (await until(() => loaders(key)[0])) as Worker

  /** Gives the calls that were just sent time to find the load and begin to wait for it. */
  async function settle(key: string) {
    for (let round = 0; round < 10; round++)
      await everywhere('call', 'add', `${key}:settle`, 1, '0s')
  }

  beforeAll(() => {
    for (const { loads } of workers) loads.length = 0
  })
  beforeEach(() => Promise.all(workers.map((worker) => open(worker, '20s'))))

  test('1,000 concurrent misses run the loader once', async () => {
    const results = everywhere('remember', 250, 'stampede')
    const holder = await loaderOf('stampede')
    await settle('stampede')
    await holder.ask('finish', { at: new Date(0) })
    expect(await results).toEqual(Array(1000).fill({ at: new Date(0) }))
    expect(loaders('stampede')).toHaveLength(1)
  })

  test("a loader's error reaches every waiter and is not cached", async () => {
    const results = everywhere('remember', 5, 'error')
    const holder = await loaderOf('error')
    await settle('error')
    await holder.ask('fail', 'broken')
    expect(await results).toEqual(Array(20).fill('threw broken'))
    expect(await workers[0].ask('call', 'add', 'error', 1)).toBe(true)
  })

  // It has to wait out real leases, so it runs on one store of each kind.
  if (kind === 'redis' || kind === 'file')
    test('a slow holder keeps its lease, and a dead one is taken over by one process', async () => {
      const doomed = startWorker()
      onTestFinished(() => void doomed.child.kill('SIGKILL'))
      await open(doomed, '1500ms')
      void doomed.ask('remember', 1, 'death')
      await until(() => doomed.loads.length)
      const results = everywhere('remember', 5, 'death')
      await sleep(2000)
      expect(loaders('death')).toEqual([])

      doomed.child.kill('SIGKILL')
      await (await loaderOf('death')).ask('finish', 'taken over')
      expect(await results).toEqual(Array(20).fill('taken over'))
      expect(loaders('death')).toHaveLength(1)
    })

  test.each([
    ['delete', (key: string) => [key], undefined],
    ['set', (key: string) => [key, 'v2'], 'v2'],
    ['clear', () => [], undefined],
    ['clear', () => ['fence:'], undefined],
  ])('%s in another process wins over a load (%#)', async (method, args, left) => {
    const key = `fence:${Math.random()}`
    const loading = workers[0].ask('remember', 1, key)
    await loaderOf(key)
    await workers[1].ask('call', method, ...args(key))
    await workers[0].ask('finish', 'v1')
    expect(await loading).toEqual(['v1'])
    expect(await everywhere('call', 'get', key)).toEqual(Array(4).fill(left))
  })

  test('add, increment and lock are atomic', async () => {
    expect((await everywhere('many', 10, 'add', 'once', 1)).filter(Boolean)).toHaveLength(1)
    expect(new Set(await everywhere('many', 250, 'increment', 'n')).size).toBe(1000)
    await everywhere('countUnderLock', 5, 'guarded')
    expect(await workers[0].ask('call', 'increment', 'guarded', 0)).toBe(20)
  })
})
