import { classChain, messageOf, TenonError, type AbstractClass } from '@tenonjs/contracts'
import { errorFields, errorFrom, type ErrorField } from '../values/error-fields.js'
import type { Payloads } from '../values/payloads.js'

/** Something that a loader threw, on its way to another process. */
export type RemoteError =
  | { readonly whole: string }
  | { readonly classes: readonly string[]; readonly fields: readonly ErrorField[] }

const KNOWN = [TenonError, TypeError, RangeError, SyntaxError, ReferenceError, URIError]

/** The error whole if the serializer keeps its class, or else the fields that it can keep. */
export function packError(payloads: Payloads, thrown: unknown): RemoteError {
  const whole = pack(payloads, thrown)
  if (whole !== undefined) return { whole }
  const error = thrown instanceof Error ? thrown : new Error(messageOf(thrown))
  const inherited: ErrorField[] = [
    ['name', error.name, false],
    ['message', error.message, false],
  ]
  const fields = [...inherited, ...errorFields(error)]
    .map(([name, value, enumerable]): ErrorField => [name, pack(payloads, value), enumerable])
    .filter(([, payload]) => payload !== undefined)
  return { classes: classChain(error.constructor as AbstractClass).map(({ name }) => name), fields }
}

export async function unpackError(payloads: Payloads, packed: RemoteError): Promise<unknown> {
  if ('whole' in packed) return payloads.decode(packed.whole)
  const fields = packed.fields.map(([name, payload, enumerable]): ErrorField => [
    name,
    payloads.decode(payload as string),
    enumerable,
  ])
  return errorFrom(fields, (await nearestClass(packed.classes)).prototype as object)
}

function pack(payloads: Payloads, value: unknown): string | undefined {
  try {
    const payload = payloads.encode('', value)
    const flattened = value instanceof Error && !(payloads.decode(payload) instanceof Error)
    return flattened ? undefined : payload
  } catch {
    return undefined
  }
}

async function nearestClass(names: readonly string[]): Promise<AbstractClass> {
  // Or a loader's 404 would be a 500 for the requests that waited in other workers.
  if (names.includes('HttpError') && names.includes(TenonError.name)) {
    const http = await import('@tenonjs/http-message').catch(() => undefined)
    if (http) return http.HttpError
  }
  return KNOWN.find(({ name }) => names.includes(name)) ?? Error
}
