import { shape, type Duration, type Shape } from '@tenonjs/support'
import type { Driver } from '@tenonjs/support/component'
import type { DiscoveryDriver, ServiceNode } from './driver.js'

/** The `discovery` config section. */
export interface DiscoveryConfig {
  /** `'static'`, `'etcd'`, `'nacos'` or a name under `drivers`. */
  readonly driver?: string
  readonly drivers?: Readonly<Record<string, Driver<DiscoveryDriver>>>
  /** For `static`: the nodes of each service. */
  readonly nodes?: Readonly<Record<string, readonly ServiceNode[]>>
  /** Services to register, each with the name of its HTTP server. RPC services register by themselves. */
  readonly services?: Readonly<Record<string, string>>
  /** The address that others reach this machine at. Default: the server's, or else the first network's. */
  readonly host?: string | undefined
  readonly url?: string | undefined
  readonly username?: string | undefined
  readonly password?: string | undefined
  readonly namespace?: string
  /** For Nacos. */
  readonly group?: string
  /** Between heartbeats. A node that misses three is dropped. */
  readonly heartbeat?: Duration
  /** How long a look-up is reused. */
  readonly refresh?: Duration
  /** How long a node goes on serving after it has left, so that clients notice. */
  readonly leaveDelay?: Duration
  readonly timeout?: Duration
}

const [text, time] = [shape.string(), shape.positiveDuration()]

export const discoveryShape: Shape = shape.object({
  driver: text,
  drivers: shape.record(shape.anything()),
  nodes: shape.record(
    shape.list(
      shape.object(
        { host: text, port: shape.integer({ min: 1, max: 65_535 }), metadata: shape.record(text) },
        ['host', 'port'],
      ),
    ),
  ),
  services: shape.record(text),
  host: text,
  url: shape.custom(
    'an http or https URL with no password in it',
    (url) => typeof url === 'string' && /^https?:\/\/[^@]+$/.test(url) && URL.canParse(url),
  ),
  username: text,
  password: text,
  namespace: text,
  group: text,
  heartbeat: time,
  refresh: time,
  leaveDelay: shape.duration(),
  timeout: time,
})
