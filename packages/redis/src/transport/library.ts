import { createRequire } from 'node:module'
import type * as Library from 'ioredis'

let library: typeof Library | undefined

/** Loads on first use, to stay out of the boot, and synchronously, to stay out of a timeout. */
export function loadLibrary(): typeof Library {
  return (library ??= createRequire(import.meta.url)('ioredis') as typeof Library)
}
