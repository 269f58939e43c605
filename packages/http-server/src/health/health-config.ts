import type { Class, HealthCheck } from '@tenonjs/contracts'
import { shape, type Duration, type Shape } from '@tenonjs/support'

/** The `health` section. */
export interface HealthConfig {
  readonly enabled?: boolean
  /** The key of `server.servers` that gets the two routes. */
  readonly server?: string
  readonly livePath?: string
  readonly readyPath?: string
  /** How long each check may take. */
  readonly timeout?: Duration
  /** By name. `false` switches off one that a component added. */
  readonly checks?: Readonly<Record<string, Class<HealthCheck> | false>>
}

export const defaultHealthConfig = (): Required<HealthConfig> => ({
  enabled: false,
  server: 'http',
  livePath: '/health/live',
  readyPath: '/health/ready',
  timeout: '2s',
  checks: {},
})

const hasCheckMethod = (value: unknown): boolean =>
  typeof value === 'function' &&
  typeof (value.prototype as Partial<HealthCheck> | undefined)?.check === 'function'

export const healthShape: Shape = shape.object({
  enabled: shape.boolean(),
  server: shape.string(),
  livePath: shape.string(),
  readyPath: shape.string(),
  timeout: shape.positiveDuration(),
  checks: shape.record(
    shape.union(shape.custom('a class with a check() method', hasCheckMethod), shape.oneOf(false)),
  ),
})
