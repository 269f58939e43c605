import { classChain, messageOf, TenonError, type AbstractClass } from '@tenonjs/contracts'
import { errorFields, errorFrom, type ErrorField } from '@tenonjs/support/internal'
import type { PayloadCodec } from '../payload-codec.js'
import type { Lease } from '../record.js'
import type { LoadContext, LoadResult } from './loader.js'

/** A result that is not cached, such as an error, kept briefly for other processes that waited. */
interface SharedResult {
  readonly payload?: string | undefined
  readonly error?: EncodedError
}

const SHARED_RESULT_TTL_MS = 10_000

const keyOf = (lease: Lease): string => `~load:${lease.token}`

export function shareResult(
  { records, payloads }: LoadContext,
  lease: Lease,
  result: LoadResult,
): Promise<void> {
  const shared: SharedResult =
    'error' in result ? { error: encodeError(payloads, result.error) } : { payload: result.payload }
  return records.write(keyOf(lease), {
    payload: payloads.encode(keyOf(lease), JSON.stringify(shared)),
    expiresAt: Date.now() + SHARED_RESULT_TTL_MS,
  })
}

export async function readSharedResult(
  { records, payloads }: LoadContext,
  lease: Lease,
): Promise<LoadResult | undefined> {
  const { value } = await records.read(keyOf(lease))
  if (typeof value !== 'string') return undefined
  const { payload, error } = JSON.parse(value) as SharedResult
  return error ? { error: await decodeError(payloads, error) } : { payload }
}

/** Something that a loader threw, on its way to another process. */
type EncodedError =
  | { readonly whole: string }
  | { readonly classes: readonly string[]; readonly fields: readonly ErrorField[] }

const KNOWN = [TenonError, TypeError, RangeError, SyntaxError, ReferenceError, URIError]

/** The whole error if the serializer knows its class, or else the fields that it can store. */
function encodeError(payloads: PayloadCodec, thrown: unknown): EncodedError {
  const whole = tryEncode(payloads, thrown)
  if (whole !== undefined) return { whole }
  const error = thrown instanceof Error ? thrown : new Error(messageOf(thrown))
  const inherited: ErrorField[] = [
    ['name', error.name, false],
    ['message', error.message, false],
  ]
  const fields = [...inherited, ...errorFields(error)]
    .map(([name, value, enumerable]): ErrorField => [name, tryEncode(payloads, value), enumerable])
    .filter(([, payload]) => payload !== undefined)
  return { classes: classChain(error.constructor as AbstractClass).map(({ name }) => name), fields }
}

async function decodeError(payloads: PayloadCodec, encoded: EncodedError): Promise<unknown> {
  if ('whole' in encoded) return payloads.decode(encoded.whole)
  const fields = encoded.fields.map(([name, payload, enumerable]): ErrorField => [
    name,
    payloads.decode(payload as string),
    enumerable,
  ])
  return errorFrom(fields, (await nearestClass(encoded.classes)).prototype as object)
}

function tryEncode(payloads: PayloadCodec, value: unknown): string | undefined {
  try {
    const payload = payloads.encode('', value)
    const flattened = value instanceof Error && !(payloads.decode(payload) instanceof Error)
    return flattened ? undefined : payload
  } catch {
    return undefined
  }
}

async function nearestClass(names: readonly string[]): Promise<AbstractClass> {
  // Otherwise a loader's 404 would be a 500 for the requests that waited in other workers.
  if (names.includes('HttpError') && names.includes(TenonError.name)) {
    const http = await import('@tenonjs/http-message').catch(() => undefined)
    if (http) return http.HttpError
  }
  return KNOWN.find(({ name }) => names.includes(name)) ?? Error
}
