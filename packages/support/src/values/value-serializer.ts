import { DevalueError, parse, stringify } from 'devalue'
import { classCodecs, type Codec, type StorableClass, type StorageTerms } from './class-codecs.js'
import { fieldName, ValueInspector, VIEWS } from './value-inspector.js'

/** Turns values into text or bytes and back. It should throw for what it cannot bring back. */
export interface Serializer<Data extends string | Uint8Array = string | Uint8Array> {
  serialize(value: unknown): Data
  /** Gets a string if `serialize` gave one, and a Buffer if it gave bytes. */
  deserialize(data: Data): unknown
}

type Converters = Record<string, (value: never) => unknown>

const JSON_FORMAT = 'j'
const DEVALUE_FORMAT = 'd'
const LONE_SURROGATE = /\p{Surrogate}/gu

// A reducer's result must be truthy, so each one is wrapped in a list.
const BINARY_REDUCERS: Converters = {
  Buffer: (value: unknown) => Buffer.isBuffer(value) && [value.toString('base64')],
  View: (value: Uint8Array) =>
    ArrayBuffer.isView(value) &&
    VIEWS.has(Object.getPrototypeOf(value)) &&
    value.byteLength < value.buffer.byteLength && [value.slice()],
}

const BINARY_REVIVERS: Converters = {
  Buffer: ([text]: [string]) => Buffer.from(text, 'base64'),
  View: ([view]: [unknown]) => view,
}

/** Keeps values as text: JSON where that loses nothing, since it reads fastest, else devalue. */
export class ValueSerializer implements Serializer<string> {
  readonly #codecs: ReadonlyMap<object, Codec>
  readonly #revivers: Converters = { ...BINARY_REVIVERS }

  constructor(classes: readonly StorableClass[], terms: StorageTerms) {
    this.#codecs = classCodecs(classes, terms)
    for (const codec of this.#codecs.values()) {
      this.#revivers[`class ${codec.name}`] = codec.byFields
        ? (fields) => codec.decode(fields)
        : ([data]: [unknown]) => codec.decode(data)
    }
  }

  serialize(value: unknown): string {
    const { isJson, encoded } = new ValueInspector(value, this.#codecs)
    if (isJson) return JSON_FORMAT + JSON.stringify(value)
    const reducers: Converters = {}
    for (const codec of this.#codecs.values()) {
      reducers[`class ${codec.name}`] = (part) => {
        const found = encoded.get(part)
        return found?.codec === codec && (codec.byFields ? found.data : [found.data])
      }
    }
    try {
      const text = stringify(value, { ...reducers, ...BINARY_REDUCERS } as never)
      return DEVALUE_FORMAT + text.replaceAll(LONE_SURROGATE, escapeUnit)
    } catch (cause) {
      if (!(cause instanceof DevalueError)) throw cause
      // devalue's own error holds the whole value, and its path may quote data.
      const path = cause.path.replaceAll(
        /\.get\(.*\)|\[".*"\]|\.([\w$]+)/g,
        (_, key = '') => `.${fieldName(key as string)}`,
      )
      throw new TypeError(`value${path}: ${cause.message}`)
    }
  }

  deserialize(text: string): unknown {
    if (text[0] === JSON_FORMAT) return JSON.parse(text.slice(1))
    if (text[0] === DEVALUE_FORMAT) return parse(text.slice(1), this.#revivers as never)
    throw new SyntaxError('it was written by another serializer')
  }
}

function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16)}`
}
