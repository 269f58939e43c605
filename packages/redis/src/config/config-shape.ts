import { isPlainObject, shape, type Shape } from '@tenonjs/support'
import type { RedisConfig, RedisConnectionConfig } from './redis-config.js'
import { parseAddress, parseUrl, urlOf } from './settings.js'

type Violation = readonly [message: string, key?: string] | false | undefined

/** Adds rules that see a whole value that fits `base`. Their messages never quote a secret. */
function refine<T>(base: Shape, rules: (value: T) => readonly Violation[]): Shape {
  const issues: Shape['issues'] = (value, path) => {
    const found = base.issues(value, path)
    // A URL in the wrong place would be quoted with its password.
    if (found.length > 0)
      return found.map((issue) => ({
        ...issue,
        message: issue.message.replace(/"rediss?:.*/s, 'a URL'),
      }))
    return rules(value as T).flatMap((violation) =>
      violation
        ? [{ message: violation[0], path: violation[1] ? [...path, violation[1]] : path }]
        : [],
    )
  }
  const validate: Shape['~standard']['validate'] = (value) => {
    const found = issues(value, [])
    return found.length > 0 ? { issues: found } : { value }
  }
  return { ...base, issues, '~standard': { ...base['~standard'], validate } }
}

const text = shape.string()
const port = shape.integer({ min: 1, max: 65_535 })
const tls = shape.union(shape.boolean(), shape.custom('TLS options', isPlainObject))
const url = refine<string>(text, (value) => [
  !parseUrl(value) && [
    'must look like redis://user:password@host:6379/0 or rediss://…, with signs in the password percent-encoded',
  ],
])
const address = shape.union(
  refine<string>(text, (value) => [!parseAddress(value) && ["must look like 'host:6379'"]]),
  shape.object({ host: text, port }, ['host', 'port']),
)
const nodes = refine<unknown[]>(shape.list(address), (list) => [
  list.length === 0 && ['must name at least one server'],
])

const fields = shape.object({
  url,
  host: refine<string>(text, (value) => [
    !/^([\w.-]+|[\da-f.]*:[\da-f.]*:[\da-f:.]*)$/i.test(value) && [
      'must be only a host name or an IP address; see "url" and "port"',
    ],
  ]),
  port,
  path: text,
  username: text,
  password: text,
  db: shape.integer({ min: 0 }),
  tls,
  sentinel: shape.object({ name: text, nodes, username: text, password: text, tls }, [
    'name',
    'nodes',
  ]),
  cluster: shape.union(shape.boolean(), shape.object({ nodes }, ['nodes'])),
  keyPrefix: text,
  timeout: shape.positiveDuration(),
  connectTimeout: shape.positiveDuration(),
  pool: refine<NonNullable<RedisConnectionConfig['pool']>>(
    shape.object({
      minConnections: shape.integer({ min: 0 }),
      maxConnections: shape.integer({ min: 1 }),
      maxIdleTime: shape.positiveDuration(),
      maxWaiting: shape.integer({ min: 0 }),
    }),
    ({ minConnections = 1, maxConnections = 10 }) => [
      minConnections > maxConnections && ['must not be above maxConnections', 'minConnections'],
    ],
  ),
  healthCheck: shape.boolean(),
})

function conflicts(config: RedisConnectionConfig): Violation[] {
  const [first, second] = (['sentinel', 'cluster', 'path'] as const).filter((key) => config[key])
  const db = config.db ?? urlOf(config)?.db ?? 0
  return [
    second && [`cannot be combined with "${first}"`, second],
    Boolean(config.cluster) &&
      db !== 0 && ['has only the database 0, so "db" must be 0', 'cluster'],
  ]
}

export const connectionShape: Shape = shape.union(refine(fields, conflicts), url)

export const configShape: Shape = refine<RedisConfig>(
  shape.object({ default: text, connections: shape.record(connectionShape) }),
  ({ default: name, connections = {} }) => {
    const names = Object.keys(connections)
    const unknown = name !== undefined && !names.includes(name)
    return [unknown && [`must name a connection: ${names.join(', ')}`, 'default']]
  },
)
