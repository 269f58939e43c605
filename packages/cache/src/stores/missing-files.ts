import { readdir } from 'node:fs/promises'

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
