import { randomUUID } from 'node:crypto'
import { statSync } from 'node:fs'
import { copyFile, mkdir, rename, rm } from 'node:fs/promises'
import { dirname, join, resolve } from 'node:path'
import { messageOf, TenonError } from '@tenonjs/contracts'

export interface UploadedFileOptions {
  readonly path: string
  readonly size: number
  readonly clientFilename?: string | undefined
  readonly clientMediaType?: string | undefined
  readonly extension?: string | undefined
  readonly mediaType?: string | undefined
}

/** An upload in a temporary file, which is removed after the request unless it was moved. */
export class UploadedFile {
  /** In bytes. */
  readonly size: number
  /** The name that the client gave, without folders. Do not trust it. */
  readonly clientFilename: string
  /** The type that the client claimed. Do not trust it. */
  readonly clientMediaType: string | undefined
  /** Judged from the content, without a dot. Absent for text and unknown formats. */
  readonly extension: string | undefined
  /** Judged from the content, as `extension` is. */
  readonly mediaType: string | undefined
  #path: string
  #state: 'temporary' | 'moving' | 'moved' = 'temporary'

  constructor(options: UploadedFileOptions) {
    this.#path = options.path
    this.size = options.size
    this.clientFilename = options.clientFilename ?? ''
    this.clientMediaType = options.clientMediaType
    this.extension = options.extension
    this.mediaType = options.mediaType
  }

  /** Where the file is now. */
  get path(): string {
    return this.#path
  }

  /** Whether the whole file is at `path`. */
  isValid(): boolean {
    return statSync(this.#path, { throwIfNoEntry: false })?.size === this.size
  }

  isMoved(): boolean {
    return this.#state === 'moved'
  }

  /** Moves the file, once. It makes missing folders, and replaces a file that is there. */
  async moveTo(path: string): Promise<void> {
    if (this.#state !== 'temporary') {
      throw new TenonError('TENON_UPLOAD_MOVED', `the upload ${this.#name} was already moved`, {
        hint: 'Move it once, then copy it from its new path.',
      })
    }
    const target = resolve(path)
    this.#state = 'moving'
    try {
      await move(this.#path, target)
    } catch (cause) {
      this.#state = 'temporary'
      throw new TenonError('TENON_UPLOAD_MOVE_FAILED', `cannot move ${this.#name} to ${target}`, {
        details: [messageOf(cause)],
        hint: 'Give a writable file path, and await the move before the request ends.',
        cause,
      })
    }
    this.#path = target
    this.#state = 'moved'
  }

  get #name(): string {
    return JSON.stringify(this.clientFilename)
  }
}

async function move(source: string, target: string): Promise<void> {
  await mkdir(dirname(target), { recursive: true })
  try {
    return await rename(source, target)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error
  }
  // Copied beside the target first, so that nobody sees half a file.
  const partial = join(dirname(target), `.${randomUUID()}.part`)
  try {
    await copyFile(source, partial)
    await rename(partial, target)
  } finally {
    await rm(partial, { force: true })
  }
  await rm(source)
}
