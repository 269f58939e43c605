import { TenonError } from '@tenonjs/contracts'

/** Where a message lies in the bytes that have arrived. */
export interface Frame {
  readonly start: number
  /** It may lie beyond what has arrived. */
  readonly end: number
  /** Where the next frame begins. */
  readonly next: number
}

/** Cuts a stream of bytes into messages. */
export interface Framer {
  /** @param seen How many of the bytes an earlier call has been given. */
  find(bytes: Buffer, seen: number): Frame | undefined
  encode(message: Buffer): Buffer
}

/** Each message ends with `delimiter`, and cannot contain it. */
export function delimiterFramer(delimiter = '\n'): Framer {
  const mark = Buffer.from(delimiter)
  if (mark.length === 0)
    throw new TenonError('TENON_INVALID_OPTIONS', 'a delimiter cannot be empty')
  return {
    find(bytes, seen) {
      const end = bytes.indexOf(mark, Math.max(seen - mark.length + 1, 0))
      return end < 0 ? undefined : { start: 0, end, next: end + mark.length }
    },
    encode(message) {
      const framed = Buffer.concat([message, mark])
      if (framed.indexOf(mark) < message.length)
        throw new TenonError('TENON_INVALID_FRAME', 'a message contains its delimiter', {
          hint: 'Escape it, or use lengthFramer().',
        })
      return framed
    },
  }
}

/** Each message follows its length in bytes, as an unsigned number. */
export function lengthFramer({
  size = 4,
  littleEndian = false,
}: { readonly size?: 1 | 2 | 4; readonly littleEndian?: boolean } = {}): Framer {
  return {
    find(bytes) {
      if (bytes.length < size) return undefined
      const end = size + (littleEndian ? bytes.readUIntLE(0, size) : bytes.readUIntBE(0, size))
      return { start: size, end, next: end }
    },
    encode(message) {
      if (message.length >= 256 ** size)
        throw new TenonError(
          'TENON_INVALID_FRAME',
          `a message of ${message.length} bytes does not fit a length of ${size} bytes`,
        )
      const framed = Buffer.allocUnsafe(size + message.length)
      framed[littleEndian ? 'writeUIntLE' : 'writeUIntBE'](message.length, 0, size)
      message.copy(framed, size)
      return framed
    },
  }
}

/** Room for a delimiter or a header that has partly arrived. */
const FRAMING_BYTES = 64

/** Gives the whole messages of one connection, however its bytes were split. */
export class FrameReader {
  readonly #framer: Framer
  readonly #maxBytes: number
  /** The start of a message. The buffer doubles as it fills, so many small packets stay cheap. */
  #partial = Buffer.alloc(0)
  #length = 0

  constructor(framer: Framer, maxBytes: number) {
    this.#framer = framer
    this.#maxBytes = maxBytes
  }

  /** Throws as soon as a message is known to be too large. */
  *read(chunk: Buffer): Generator<Buffer> {
    let seen = this.#length
    let bytes = seen === 0 ? chunk : this.#append(chunk)
    while (bytes.length > 0) {
      const frame = this.#framer.find(bytes, seen)
      if ((frame ? frame.end - frame.start : bytes.length - FRAMING_BYTES) > this.#maxBytes)
        throw new TenonError('TENON_INVALID_FRAME', `a message is over ${this.#maxBytes} bytes`)
      if (!frame || frame.next > bytes.length) break
      yield bytes.subarray(frame.start, frame.end)
      bytes = bytes.subarray(frame.next)
      seen = 0
    }
    if (seen > 0) return
    // A buffer that messages were cut from is never written to again.
    this.#partial = Buffer.from(bytes)
    this.#length = bytes.length
  }

  #append(chunk: Buffer): Buffer {
    const length = this.#length + chunk.length
    if (length > this.#partial.length) this.#partial = Buffer.concat([this.#partial], length * 2)
    chunk.copy(this.#partial, this.#length)
    this.#length = length
    return this.#partial.subarray(0, length)
  }
}
