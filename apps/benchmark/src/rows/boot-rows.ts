import { HttpServer } from '../harness/http-server.js'
import { peer, tenon } from '../harness/paths.js'
import { figure, median, ratio, TENON, type Table } from '../harness/report.js'
import { alternate, type Sample, type Samples } from '../harness/rounds.js'
import { generatedApps } from './generated-apps.js'
import { installedSkeleton } from './installed-skeleton.js'
import type { Row, Run } from './row.js'
import { checkedCall, greeting } from './work.js'

const CONTROLLERS = [1, 100, 1000]

async function bootOnce(command: readonly string[]): Promise<Sample> {
  const started = performance.now()
  await using server = await HttpServer.start(command)
  await checkedCall(server, greeting)
  return { time: performance.now() - started, memory: server.memory() }
}

async function boot(apps: Record<string, string[]>, { node, rounds }: Run): Promise<Samples> {
  // Once unmeasured, so that every contender's files are in the system's cache.
  for (const args of Object.values(apps)) await bootOnce([node.path, ...args])
  return alternate(apps, rounds, (args) => ({
    round: () => bootOnce([node.path, ...args]),
    [Symbol.asyncDispose]: () => Promise.resolve(),
  }))
}

const skeleton: Row = {
  title: 'Boot of the skeleton, to its first answer',
  async measure(run) {
    const apps = {
      [TENON]: tenon(installedSkeleton()),
      Fastify: peer('fastify/greeting'),
      NestJS: peer('nest/hello'),
    }
    const samples = await boot(apps, run)
    const against = (name: string, key: string, atMost: number): string =>
      ratio(samples, key, [TENON, name], name === 'Fastify' ? { atMost } : undefined)
    return [...samples.keys()].map((name) => ({
      Server: name,
      ms: figure(median(samples, name, 'time')),
      MiB: figure(median(samples, name, 'memory')),
      "Tenon's time": against(name, 'time', 1.6),
      "Tenon's memory": against(name, 'memory', 1.25),
    }))
  },
}

const growth: Row = {
  title: 'Boot by number of controllers',
  async measure(run) {
    const table: Table = []
    for (const count of CONTROLLERS) {
      const samples = await boot(generatedApps(count), run)
      const cells = [...samples.keys()].map((name): [string, string] => [
        name,
        `${figure(median(samples, name, 'time'))} ms, ${figure(median(samples, name, 'memory'))} MiB`,
      ])
      table.push({
        Controllers: figure(count),
        ...Object.fromEntries(cells),
        "Tenon's time over Fastify's": ratio(samples, 'time', [TENON, 'Fastify']),
      })
    }
    return table
  },
}

export const bootRows = { boot: skeleton, growth }
