import { messageOf, TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import { copierOf, type Copier } from './decoded-values.js'
import type { CacheableClass } from './serializer/class-codecs.js'
import { ValueSerializer, type Serializer } from './serializer/value-serializer.js'

const TEXT = 's'
const BYTES = 'b'

/** A serializer's output as text that any store can hold. */
export class PayloadCodec {
  readonly #serializer: Serializer

  constructor(serializer: Serializer | undefined, classes: readonly CacheableClass[] = []) {
    this.#serializer = serializer ?? new ValueSerializer(classes)
  }

  encode(key: string, value: unknown): string {
    try {
      if (value === undefined) throw new TypeError('the value is undefined, which means a miss')
      const data = this.#serializer.serialize(value)
      if (typeof data === 'string') return TEXT + data
      if (data instanceof Uint8Array) return BYTES + Buffer.from(data).toString('base64')
      throw new TypeError(`the serializer gave ${describeValue(data)}, not text or bytes`)
    } catch (cause) {
      throw new TenonError(
        'TENON_CACHE_UNSTORABLE',
        `cannot cache ${JSON.stringify(key.slice(0, 200))}: ${messageOf(cause)}`,
        { hint: 'Cache plain data, or list the class under the store\'s "classes".', cause },
      )
    }
  }

  /** A faster way to decode one payload again and again, where copying is known to be the same. */
  copier(payload: string | undefined): Copier | undefined {
    return this.#serializer instanceof ValueSerializer ? copierOf(this.decode(payload)) : undefined
  }

  decode(payload: string | undefined): unknown {
    if (payload === undefined) return undefined
    const data = payload.slice(1)
    if (payload[0] === TEXT) return this.#serializer.deserialize(data)
    if (payload[0] === BYTES) return this.#serializer.deserialize(Buffer.from(data, 'base64'))
    throw new SyntaxError('its payload is damaged')
  }
}
