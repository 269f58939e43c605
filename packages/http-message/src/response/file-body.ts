import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { HttpError } from '../http-error.js'

/** A file as a response's body. The server adds its type, its ETag and ranges. */
export class FileBody {
  /** Absolute. */
  readonly path: string

  constructor(path: string) {
    this.path = resolve(path)
    // Checked now, so that exception handlers and middleware see the 404.
    try {
      if (!statSync(this.path).isFile()) throw new Error('It is not a regular file.')
    } catch (cause) {
      throw new HttpError(404, undefined, {
        code: 'TENON_FILE_NOT_FOUND',
        details: [`Cannot send ${this.path}.`],
        cause,
      })
    }
  }
}
