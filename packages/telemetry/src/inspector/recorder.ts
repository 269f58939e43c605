import { SpanKind, trace, type Context, type Span } from '@opentelemetry/api'
import { hrTimeToMilliseconds } from '@opentelemetry/core'
import type { ReadableSpan, SpanProcessor } from '@opentelemetry/sdk-trace-base'
import { activeSpan } from '../tracer.js'

export interface Step {
  readonly kind: string
  readonly text: string
  /** In milliseconds since 1970. */
  readonly start: number
  readonly duration: number
  readonly error?: string | undefined
}

/** A request or a job. */
export interface Entry {
  readonly root: ReadableSpan
  readonly steps: Step[]
  /** How many steps were over the limit. */
  dropped: number
}

const MAX_ENTRIES = 100
const MAX_STEPS = 200
const MAX_TEXT_LENGTH = 500

function describe({ name, attributes, kind }: ReadableSpan): Pick<Step, 'kind' | 'text'> {
  if (attributes['db.query.text'])
    return { kind: 'query', text: String(attributes['db.query.text']) }
  if (attributes['db.system.name']) return { kind: 'redis', text: name }
  if (kind === SpanKind.CLIENT)
    return { kind: 'fetch', text: `${name} ${String(attributes['server.address'])}` }
  const [, word, rest] = /^(cache|mail|file|dispatch) (.*)/.exec(name) ?? []
  return { kind: word ?? 'span', text: rest ?? name }
}

/** Keeps the latest requests and jobs, with what each did. */
export class Recorder implements SpanProcessor {
  /** The newest first. */
  readonly entries: Entry[] = []
  readonly #entryOf = new WeakMap<object, Entry>()

  onStart(span: Span & ReadableSpan, parentContext: Context): void {
    if (span.kind === SpanKind.SERVER || span.kind === SpanKind.CONSUMER) {
      this.entries.unshift({ root: span, steps: [], dropped: 0 })
      this.entries.splice(MAX_ENTRIES)
      this.#entryOf.set(span, this.entries[0]!)
      return
    }
    const entry = this.#entryOf.get(trace.getSpan(parentContext) ?? {})
    if (entry) this.#entryOf.set(span, entry)
  }

  onEnd(span: ReadableSpan): void {
    const [start, duration] = [
      hrTimeToMilliseconds(span.startTime),
      hrTimeToMilliseconds(span.duration),
    ]
    if (this.#entryOf.get(span)?.root !== span)
      this.#add(span, {
        ...describe(span),
        start,
        duration,
        error: span.attributes['error.type']?.toString(),
      })
  }

  log({ level, message }: { level: string; message: string }): void {
    this.#add(activeSpan() ?? {}, {
      kind: 'log',
      text: `${level}: ${message}`,
      start: Date.now(),
      duration: 0,
    })
  }

  async forceFlush(): Promise<void> {}

  async shutdown(): Promise<void> {
    this.entries.length = 0
  }

  #add(span: object, step: Step): void {
    const entry = this.#entryOf.get(span)
    if (!entry) return
    if (entry.steps.length < MAX_STEPS)
      entry.steps.push({ ...step, text: step.text.slice(0, MAX_TEXT_LENGTH) })
    else entry.dropped++
  }
}
