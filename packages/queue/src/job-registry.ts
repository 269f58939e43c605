import {
  sourceFacts,
  TenonError,
  type ScannedClass,
  type StandardSchemaV1,
} from '@tenonjs/contracts'
import { parseSize } from '@tenonjs/support'
import { ValueSerializer } from '@tenonjs/support/values'
import { jobOptionsOf, NAME, type JobClass, type JobOptions } from './job.js'
import type { QueueSettings } from './queue-config.js'

export interface JobDefinition extends JobOptions {
  readonly target: JobClass
  readonly name: string
  readonly queue: string
}

/** The stored form of a job's data, version 1. A payload that JSON would alter is `encoded`. */
export interface Envelope {
  readonly v: 1
  readonly payload?: unknown
  readonly encoded?: string
  readonly locale?: string | undefined
  readonly headers?: Record<string, string> | undefined
}

const invalidJob = (summary: string, hint: string): TenonError =>
  new TenonError('TENON_INVALID_JOB', summary, { hint })

function invalidPayload(job: string, problem: string, details?: string[]): TenonError {
  return new TenonError('TENON_INVALID_JOB_PAYLOAD', `the payload of ${job} ${problem}`, {
    details,
  })
}

/** The app's jobs, and how their payloads are stored. */
export class JobRegistry {
  readonly jobs: JobDefinition[]
  readonly queues: string[]
  readonly #serializer: ValueSerializer
  readonly #maxBytes: number

  constructor(settings: QueueSettings, scanned: readonly ScannedClass[]) {
    const found = scanned
      .map(({ target }) => target as JobClass)
      .filter((one) => jobOptionsOf(one) && !sourceFacts(one)?.abstract)
    this.jobs = [...new Set([...found, ...settings.jobs])].map((target) => {
      const { name = target.name, queue = 'default', ...options } = jobOptionsOf(target) ?? {}
      return { ...options, target, name, queue }
    })
    this.queues = [
      ...new Set([
        'default',
        ...this.jobs.map(({ queue }) => queue),
        ...Object.keys(settings.queues),
      ]),
    ]
    // Listed last, so that a codec for an event wins over the default one.
    const classes = [...this.jobs.flatMap(({ on = [] }) => on), ...settings.classes]
    const hasCodec = new Set(
      settings.classes.flatMap((one) => (typeof one === 'function' ? [] : [one.class])),
    )
    const terms = { code: 'TENON_INVALID_JOB', verb: 'queue' } as const
    this.#serializer = new ValueSerializer(
      classes.filter((one) => !hasCodec.has(one as never)),
      terms,
    )
    this.#maxBytes = parseSize(settings.maxPayloadSize)
  }

  problems(): TenonError[] {
    const badNames = [...this.queues, ...this.jobs.map(({ name }) => name)].filter(
      (name) => !NAME.accepts(name),
    )
    return [
      ...badNames.map((name) =>
        invalidJob(
          `${JSON.stringify(name)} cannot name a job or a queue`,
          `Give ${NAME.expected}.`,
        ),
      ),
      ...this.jobs.flatMap(({ target, name }) => {
        const other = this.named(name)!.target
        if (other !== target)
          return invalidJob(
            `${other.name} and ${target.name} are both the job "${name}"`,
            'Give each a name of its own in @Job().',
          )
        return 'handle' in target.prototype
          ? []
          : invalidJob(`the job ${target.name} has no handle()`, 'Add handle(payload, job).')
      }),
    ]
  }

  named(name: string): JobDefinition | undefined {
    return this.jobs.find((job) => job.name === name)
  }

  of(target: JobClass): JobDefinition {
    const job = this.jobs.find((one) => one.target === target)
    if (job) return job
    throw invalidJob(
      `${String(Object(target).name)} is not one of this app's jobs, so no worker could run it`,
      'Put @Job() on it and export it from a file under app/, or list it in queue.jobs.',
    )
  }

  /** @returns the schema's output. */
  async validate({ name, schema }: JobDefinition, payload: unknown): Promise<unknown> {
    if (!schema) return payload
    const result = await schema['~standard'].validate(payload)
    if (!result.issues) return result.value
    // A library's message may quote the value, so only the places are named.
    const pathOf = ({ path = [] }: StandardSchemaV1.Issue): string =>
      ['payload', ...path.map((part) => String(typeof part === 'object' ? part.key : part))].join(
        '.',
      )
    throw invalidPayload(name, 'does not fit its schema', [
      ...new Set(result.issues.slice(0, 10).map(pathOf)),
    ])
  }

  encode({ name }: JobDefinition, payload: unknown): Envelope {
    let text: string
    try {
      text = this.#serializer.serialize(payload)
    } catch (error) {
      throw invalidPayload(name, 'cannot be stored', [
        (error as Error).message,
        'Send ids and plain data, or list the class in queue.classes.',
      ])
    }
    const bytes = Buffer.byteLength(text)
    if (bytes > this.#maxBytes)
      throw invalidPayload(
        name,
        `has ${bytes} bytes, and queue.maxPayloadSize is ${this.#maxBytes}`,
      )
    // Plain JSON stays plain, for tools that show or add jobs.
    return text.startsWith('j')
      ? { v: 1, payload: JSON.parse(text.slice(1)) }
      : { v: 1, encoded: text }
  }

  decode(name: string, envelope: Envelope | null): unknown {
    if (envelope?.v !== 1)
      throw invalidPayload(name, 'is in a format that this release does not know')
    try {
      return envelope.encoded === undefined
        ? envelope.payload
        : this.#serializer.deserialize(envelope.encoded)
    } catch {
      throw invalidPayload(name, 'cannot be read', [
        'It may hold a class that is no longer in queue.classes.',
      ])
    }
  }
}
