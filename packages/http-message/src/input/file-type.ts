import { open } from 'node:fs/promises'
import { fileTypeFromFile, type FileTypeResult } from 'file-type'

const SAMPLE_BYTES = 4096

/** Formats that can start with a long run of text, and whose signature no ordinary text has. */
const TEXT_FORMATS = new Set([
  'ai',
  'ar',
  'eps',
  'ics',
  'pdf',
  'pgp',
  'ps',
  'reg',
  'rtf',
  'vcf',
  'vtt',
  'xml',
])

/** Any control character but tabs, line and page breaks, escape, and a DOS end-of-file mark. */
// oxlint-disable-next-line no-control-regex
const BINARY = /[\0-\x08\x0e-\x19\x1c-\x1f]|\x1a(?!$)/

/**
 * Detects a file's type by its content. Many signatures are a few letters, which text can start
 * with too (`BMI,weight` looks like a bitmap), so a text file gets no binary type.
 */
export async function detectFileType(path: string): Promise<FileTypeResult | undefined> {
  const type = await fileTypeFromFile(path).catch(() => undefined)
  if (!type || TEXT_FORMATS.has(type.ext)) return type
  const text = asText(await readSample(path))
  if (text === undefined) return type
  // For these two, file-type checks only the start of the signature.
  if (type.ext === 'stl') return /^\s*facet\s/m.test(text) ? type : undefined
  return type.ext === 'gif' && /^GIF8[79]a/.test(text) ? type : undefined
}

async function readSample(path: string): Promise<Buffer> {
  const file = await open(path)
  try {
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(SAMPLE_BYTES) })
    return buffer.subarray(0, bytesRead)
  } finally {
    await file.close()
  }
}

/** The sample as text in UTF-16, or in any encoding that extends ASCII. `undefined` for binary. */
function asText(sample: Buffer): string | undefined {
  const [first, second] = sample
  const littleEndian = (first === 0xff && second === 0xfe) || second === 0
  const bigEndian = (first === 0xfe && second === 0xff) || first === 0
  let text = sample.toString('latin1')
  if (littleEndian || bigEndian) {
    try {
      const decoder = new TextDecoder(littleEndian ? 'utf-16le' : 'utf-16be', { fatal: true })
      text = decoder.decode(sample, { stream: true })
    } catch {
      return undefined
    }
  } else if (first === 0xff) {
    // JPEG and MPEG audio start with this byte, and text does not.
    return undefined
  }
  return BINARY.test(text) ? undefined : text
}
