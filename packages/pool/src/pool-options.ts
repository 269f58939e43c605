import { sanitizeError, TenonError, token, type Logger, type TypedToken } from '@tenonjs/contracts'
import { assertShape, MAX_TIMER_MS, parseDuration, shape, type Duration } from '@tenonjs/support'
import { Frequency } from './frequency.js'

/** The sizes and waits of a pool: the part of its options that belongs in a config file. */
export interface PoolLimits {
  /** Shrinking stops at this many. None is opened in advance. Default 1. */
  readonly minConnections?: number | undefined
  /** Default 10. */
  readonly maxConnections?: number | undefined
  /** The limit for opening, checking or closing one connection. Default `'10s'`. */
  readonly connectTimeout?: Duration | undefined
  /** How long a caller waits while every connection is in use. Default `'3s'`. */
  readonly waitTimeout?: Duration | undefined
  /** A connection above the minimum is closed once unused for this long. Default `'60s'`. */
  readonly maxIdleTime?: Duration | undefined
  /** How often idle connections are pinged. Off by default. */
  readonly heartbeat?: Duration | false | undefined
  /** How many callers may wait; the next one fails at once. By default only `waitTimeout` limits. */
  readonly maxWaiting?: number | undefined
  /** How long `close()` waits for connections in use. Default `'5s'`. */
  readonly closeTimeout?: Duration | undefined
}

export interface PoolOptions extends PoolLimits {
  /** The name in errors and warnings. */
  readonly name?: string | undefined
  /** The shrink policy, or `false` for none. Default `new Frequency()`. */
  readonly frequency?: Frequency | false | undefined
  /** Where warnings go. Default `process.emitWarning`. */
  readonly logger?: Pick<Logger, 'warn'> | undefined
}

/** The shrink policy and the logger of an application. */
export const PoolDefaults: TypedToken<PoolOptions> = token('PoolDefaults')

/** Checked options, with durations in milliseconds. */
export interface Settings {
  readonly name: string
  readonly min: number
  readonly max: number
  readonly maxWaiting: number
  readonly connectMs: number
  readonly waitMs: number
  readonly idleMs: number
  readonly closeMs: number
  readonly heartbeatMs: number | undefined
  readonly frequency: Frequency | false
  readonly warn: (problem: TenonError) => void
}

const LIMITS = {
  minConnections: shape.integer({ min: 0 }),
  maxConnections: shape.integer({ min: 1 }),
  connectTimeout: shape.positiveDuration(),
  waitTimeout: shape.positiveDuration(),
  maxIdleTime: shape.positiveDuration(),
  heartbeat: shape.union(shape.positiveDuration(), shape.oneOf(false)),
  maxWaiting: shape.integer({ min: 0 }),
  closeTimeout: shape.duration(),
}

/** The shape of {@link PoolLimits}, for a component that has a pool in its config section. */
export const poolLimitsShape = shape.object(LIMITS)

export const OPTION_SHAPES = {
  ...LIMITS,
  name: shape.string(),
  frequency: shape.custom(
    'an instance of Frequency or ConstantFrequency, or false',
    (value) => value === false || value instanceof Frequency,
  ),
  logger: shape.methods('warn'),
}

export function toSettings(options: PoolOptions, defaultName: string): Settings {
  assertShape(shape.object(OPTION_SHAPES), options, 'pool options')
  const { name = defaultName, minConnections: min = 1, maxConnections: max = 10, logger } = options
  if (min > max) {
    throw new TenonError('TENON_INVALID_OPTIONS', `invalid options for the pool "${name}"`, {
      hint: `minConnections (${min}) must not be above maxConnections (${max}).`,
    })
  }
  const ms = (duration: Duration): number => Math.min(parseDuration(duration), MAX_TIMER_MS)
  return {
    name,
    min,
    max,
    maxWaiting: options.maxWaiting ?? Infinity,
    connectMs: ms(options.connectTimeout ?? '10s'),
    waitMs: ms(options.waitTimeout ?? '3s'),
    idleMs: ms(options.maxIdleTime ?? '60s'),
    closeMs: ms(options.closeTimeout ?? '5s'),
    heartbeatMs: options.heartbeat ? ms(options.heartbeat) : undefined,
    frequency: options.frequency ?? new Frequency(),
    warn: (error) =>
      logger
        ? logger.warn(error.message, { pool: name, error })
        : process.emitWarning(sanitizeError(error)),
  }
}
