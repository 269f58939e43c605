import { messageOf, TenonError } from '@tenonjs/contracts'
import { redactError } from '@tenonjs/support/component'
import type { Settings } from './config/settings.js'

/** What each command of a pipeline or a transaction gave. */
export type BatchResults = [error: Error | null, result: unknown][]

const UNKNOWN_OUTCOME = 'It may or may not have been applied, and is never sent again.'

export const HASH_TAGS =
  'On a Cluster, give keys that are used together one hash tag: {user:1}:a, {user:1}:b.'

const SLOT_MOVING = 'Its keys are being moved between nodes. It was not applied, so try again.'

const subject = ({ name, location }: Settings): string => `Redis "${name}" (${location})`

/** A pipeline or a transaction ran, and some of its commands failed. The others were applied. */
export class RedisBatchError extends TenonError {
  /** One `[error, result]` pair for each command. */
  declare readonly results: BatchResults

  constructor(summary: string, results: BatchResults, cause: Error) {
    super('TENON_REDIS_BATCH_FAILED', summary, {
      details: [cause.message],
      hint: 'The other commands were applied; "results" has the outcome of each.',
      cause,
    })
    Object.defineProperty(this, 'results', { value: results })
  }
}

/** Whether a command was refused, by Redis or by ioredis, rather than left unanswered. */
export function isRefusal(error: unknown): error is Error {
  return (
    error instanceof Error &&
    (error.name === 'ReplyError' || isCrossSlot(error) || isSlotMoving(error))
  )
}

const isCrossSlot = (error: Error): boolean =>
  /^(CROSSSLOT|MOVED |All (the )?keys in )/.test(error.message)

/** ioredis gives up with this after 16 replies such as TRYAGAIN, none of which ran the command. */
const isSlotMoving = (error: Error): boolean =>
  /^(TRYAGAIN |Too many Cluster redirections.*ReplyError)/.test(error.message)

/** The errors of one named connection. */
export class RedisErrors {
  readonly #settings: Settings

  constructor(settings: Settings) {
    this.#settings = settings
  }

  unavailable(label: string, reason: unknown): TenonError {
    const cause = this.#redact(reason)
    return new TenonError(
      'TENON_REDIS_UNAVAILABLE',
      `cannot reach ${subject(this.#settings)}: ${messageOf(cause)}`,
      {
        hint: `${label} was not sent. Check the server, and REDIS_URL or redis.connections.${this.#settings.name}.`,
        cause,
      },
    )
  }

  timeout(label: string, cause?: unknown): TenonError {
    const summary = `${subject(this.#settings)} did not answer ${label} within its timeout of ${this.#settings.timeoutMs}ms`
    return new TenonError('TENON_REDIS_TIMEOUT', summary, {
      hint: UNKNOWN_OUTCOME,
      cause: this.#redact(cause),
    })
  }

  lost(label: string, cause?: unknown): TenonError {
    const summary = `the connection to ${subject(this.#settings)} was lost during ${label}`
    return new TenonError('TENON_REDIS_CONNECTION_LOST', summary, {
      hint: UNKNOWN_OUTCOME,
      cause: this.#redact(cause),
    })
  }

  refused(label: string, reply: Error): TenonError {
    const cause = this.#redact(reply) as Error & { previousErrors?: Error[] }
    const reasons = [cause, ...(cause.previousErrors ?? [])]
    const crossesSlots = this.#settings.cluster && reasons.some(isCrossSlot)
    const summary = `${subject(this.#settings)} refused ${label}: ${cause.message}`
    return new TenonError('TENON_REDIS_COMMAND_FAILED', summary, {
      details: reasons.slice(1, 4).map(messageOf),
      hint: reasons.some(isSlotMoving) ? SLOT_MOVING : crossesSlots ? HASH_TAGS : undefined,
      cause,
    })
  }

  batch(label: string, results: BatchResults, position: number): RedisBatchError {
    const summary = `${subject(this.#settings)} refused command ${position + 1} of ${results.length}, ${label}`
    return new RedisBatchError(summary, results, results[position]![0]!)
  }

  subscriptionLost(): TenonError {
    const summary = `the subscriptions to ${subject(this.#settings)} were lost`
    return new TenonError('TENON_REDIS_SUBSCRIPTION_LOST', summary, {
      hint: 'They are restored once the server answers. Messages until then are missed.',
    })
  }

  closed(): TenonError {
    return new TenonError('TENON_REDIS_CLOSED', `${subject(this.#settings)} is closed`, {
      hint: 'Finish the work that needs it before closing the connection or the application.',
    })
  }

  #redact(error: unknown): unknown {
    const { password, sentinel } = this.#settings
    return redactError(error, [password, sentinel?.password])
  }
}

export function invalidCall(summary: string, hint: string): TenonError {
  return new TenonError('TENON_REDIS_INVALID_CALL', summary, { hint })
}
