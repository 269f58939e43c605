import { open, readdir, readFile } from 'node:fs/promises'
import type { StoreEntry } from '../cache-store.js'

export interface FileHeader {
  readonly key: string
  readonly expiresAt: number
  readonly length: number
}

const VERSION = 1
const HEADER_GUESS = 1024

/** One line of JSON, then the text. The length exposes a file that a crash cut short. */
export function formatFile(key: string, { text, ttlMs }: StoreEntry): string {
  const expiresAt = ttlMs === undefined ? null : Date.now() + ttlMs
  return `${JSON.stringify({ version: VERSION, key, expiresAt, length: text.length })}\n${text}`
}

/** The entry's text. A damaged file gives a placeholder, which reads as a miss and can be swapped. */
export async function readText(path: string): Promise<string | undefined> {
  const content = await unlessMissing(readFile(path, 'utf8'))
  if (content === undefined) return undefined
  const header = parseHeader(content)
  const text = content.slice(content.indexOf('\n') + 1)
  if (header?.length !== text.length) return `damaged file ${path}`
  return header.expiresAt > Date.now() ? text : undefined
}

/** The header of a file that exists and is readable. */
export async function readHeader(path: string): Promise<FileHeader | undefined> {
  const file = await unlessMissing(open(path))
  if (!file) return undefined
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEADER_GUESS), 0, HEADER_GUESS, 0)
    return (
      parseHeader(buffer.toString('utf8', 0, bytesRead)) ?? parseHeader(await file.readFile('utf8'))
    )
  } finally {
    await file.close()
  }
}

function parseHeader(content: string): FileHeader | undefined {
  try {
    const line = content.slice(0, content.indexOf('\n') + 1)
    const { version, key, expiresAt, length } = JSON.parse(line) as Record<string, unknown>
    if (version !== VERSION || typeof key !== 'string') return undefined
    return { key, expiresAt: Number(expiresAt ?? Infinity), length: Number(length) }
  } catch {
    return undefined
  }
}

/** A folder that does not exist counts as empty. */
export async function listFolder(path: string, pattern: RegExp): Promise<string[]> {
  return ((await unlessMissing(readdir(path))) ?? []).filter((name) => pattern.test(name))
}

export async function unlessMissing<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined
    throw error
  }
}
