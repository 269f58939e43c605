import { monitorEventLoopDelay } from 'node:perf_hooks'
import { getHeapStatistics } from 'node:v8'
import { isMainThread } from 'node:worker_threads'
import type { Watcher } from './watcher.js'

const WINDOW_MS = 10_000
const RESOLUTION_MS = 20

/** A sum of these over processes would mean nothing. */
export const WORST_OF_ALL = ['nodejs.eventloop.delay.p99', 'nodejs.eventloop.utilization']

export function watchRuntime({ meter, onClose }: Watcher): void {
  // A task's thread would count its process's memory and CPU a second time.
  if (!isMainThread) return
  const gauge = (name: string, unit: string, description: string, read: () => number): void =>
    meter
      .createObservableGauge(name, { unit, description })
      .addCallback((result) => result.observe(read()))

  const delays = monitorEventLoopDelay({ resolution: RESOLUTION_MS })
  let since = performance.eventLoopUtilization()
  let last = { delay: 0, utilization: 0 }
  const timer = setInterval(() => {
    const delay = Math.max(delays.percentile(99) / 1e6 - RESOLUTION_MS, 0) / 1000
    last = { delay, utilization: performance.eventLoopUtilization(since).utilization }
    since = performance.eventLoopUtilization()
    delays.reset()
  }, WINDOW_MS).unref()
  delays.enable()
  onClose(() => {
    clearInterval(timer)
    delays.disable()
  })

  gauge(
    'nodejs.eventloop.delay.p99',
    's',
    'How late timers ran in the last 10 seconds',
    () => last.delay,
  )
  gauge(
    'nodejs.eventloop.utilization',
    '1',
    'The busy share of the last 10 seconds',
    () => last.utilization,
  )
  gauge('v8js.memory.heap.used', 'By', 'The heap in use', () => getHeapStatistics().used_heap_size)
  gauge('process.memory.usage', 'By', 'Resident memory', () => process.memoryUsage.rss())
  meter
    .createObservableCounter('process.cpu.time', { unit: 's', description: 'CPU time' })
    .addCallback((result) => {
      for (const [mode, micros] of Object.entries(process.cpuUsage()))
        result.observe(micros / 1e6, { 'cpu.mode': mode })
    })
}

interface PoolMessage {
  readonly pool: {
    readonly name: string
    stats(): Record<'idle' | 'inUse' | 'waiting' | 'maxConnections', number>
  }
  readonly open: boolean
}

export function watchPools({ meter, on }: Watcher): void {
  const pools = new Set<PoolMessage['pool']>()
  on<PoolMessage>('tenon:pool', ({ pool, open }) => (open ? pools.add(pool) : pools.delete(pool)))
  const metrics = [
    ['idle', 'tenon.pool.idle', 'Open connections that nobody uses'],
    ['inUse', 'tenon.pool.used', 'Connections in use'],
    ['waiting', 'tenon.pool.waiting', 'Callers that wait for a connection'],
    ['maxConnections', 'tenon.pool.limit', 'The most connections that the pool opens'],
  ] as const
  for (const [field, name, description] of metrics) {
    meter.createObservableGauge(name, { description }).addCallback((result) => {
      // SQLite has two pools under one name.
      const sums = new Map<string, number>()
      for (const pool of pools)
        sums.set(pool.name, (sums.get(pool.name) ?? 0) + pool.stats()[field])
      for (const [pool, sum] of sums) result.observe(sum, { 'tenon.pool': pool })
    })
  }
}
