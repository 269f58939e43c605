import type { Readable } from 'node:stream'
import { TenonError } from '@tenonjs/contracts'
import { lookup } from 'mime-types'

export interface FileInfo {
  path: string
  /** In bytes. */
  size: number
  modifiedAt: Date
}

/** Stores files. Its paths are checked already. `@tenonjs/filesystem/testing` checks one. */
export interface FilesystemDriver {
  /** Readers see the old file until the new one is whole. If `source` throws, the old one stays. */
  write(path: string, source: AsyncIterable<Uint8Array>, contentType: string): Promise<void>
  /** @returns `undefined` if there is no such file. So does `stat`. */
  readStream(path: string): Promise<Readable | undefined>
  stat(path: string): Promise<FileInfo | undefined>
  /** A file that is not there is no error. */
  delete(path: string): Promise<void>
  /** Up to `limit` files whose path starts with `prefix` and sorts after `after`, in the order of their UTF-8 bytes. */
  list(prefix: string, after: string, limit: number): Promise<FileInfo[]>
  /** @returns whether `from` was there. Without these two, the file is read and written. */
  copy?(from: string, to: string): Promise<boolean>
  move?(from: string, to: string): Promise<boolean>
  url?(path: string): string
  /** Without it, the app serves the file under a signed URL. */
  temporaryUrl?(
    path: string,
    seconds: number,
    contentDisposition: string | undefined,
  ): Promise<string>
}

export const contentTypeOf = (path: string): string =>
  lookup(path.replace(/^/, '/')) || 'application/octet-stream'

export const compareBytes = (a: string, b: string): number =>
  Buffer.compare(Buffer.from(a), Buffer.from(b))

/** Every character but letters, digits, `-._~` and `/` is escaped, as S3's signatures need. */
export const encodePath = (path: string): string =>
  encodeURIComponent(path)
    .replaceAll('%2F', '/')
    .replaceAll(/[!'()*]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`)

/** It never quotes a path, which may be a user's text. */
export function storeFailed(reason: string, hint?: string): TenonError {
  return new TenonError('TENON_FILESYSTEM_FAILED', `the file store failed: ${reason}`, { hint })
}
