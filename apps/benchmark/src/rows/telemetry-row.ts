import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { peer, tenon } from '../harness/paths.js'
import { HOST } from '../harness/ports.js'
import { RedisServer } from '../harness/redis-server.js'
import { figure, median, ratio, TENON } from '../harness/report.js'
import { alternate } from '../harness/rounds.js'
import { launch } from './http-rows.js'
import type { Row } from './row.js'
import { user } from './work.js'

const [METRICS, TRACES, FASTIFY] = [
  'Tenon with metrics',
  'Tenon with traces',
  'Fastify with traces',
]

export const telemetry: Row = {
  title: 'The controller, with telemetry',
  async measure({ node, rounds }) {
    await using redis = await RedisServer.create()
    const senders = new Set<string | undefined>()
    await using collector = createServer((request, response) => {
      senders.add(request.url)
      request.resume().on('end', () => response.end())
    }).listen(0, HOST)
    await once(collector, 'listening')
    const traces = (path: string): Record<string, string> => ({
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `http://${HOST}:${(collector.address() as AddressInfo).port}/${path}`,
    })
    const contenders = {
      [TENON]: { args: tenon('tenon-app'), env: {} },
      [METRICS]: { args: tenon('tenon-app'), env: { METRICS_ENABLED: 'true' } },
      [TRACES]: { args: tenon('tenon-app'), env: traces('tenon') },
      [FASTIFY]: {
        args: ['--import', ...peer('fastify/tracing'), ...peer('fastify/users')],
        env: traces('fastify'),
      },
    }
    const samples = await alternate(contenders, rounds, ({ args, env }) =>
      launch([node.path, ...args], user('/users'), { ...redis.env, ...env }),
    )
    if (senders.size !== 2) throw new Error('A contender sent no spans')
    return [...samples.keys()].map((name) => ({
      Server: name,
      'CPU µs': figure(median(samples, name, 'cpu'), 1),
      "CPU over Tenon's": ratio(
        samples,
        'cpu',
        [name, TENON],
        name === METRICS ? { atMost: 1.1 } : undefined,
      ),
      "CPU over Fastify's":
        name === TRACES ? ratio(samples, 'cpu', [name, FASTIFY], { atMost: 1 }) : '',
    }))
  },
}
