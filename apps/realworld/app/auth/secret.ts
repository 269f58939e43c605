import { randomBytes, randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { link, mkdir, readFile, rm, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'

const MIN_SECRET_LENGTH = 32

/** The secret in a file, which is made if it is missing. Processes that start together agree. */
export async function keptSecret(path: string): Promise<string> {
  if (!existsSync(path)) await create(path)
  const secret = (await readFile(path, 'utf8')).trim()
  if (secret.length >= MIN_SECRET_LENGTH) return secret
  throw new Error(`The secret in ${path} is too short. Delete the file, or set JWT_SECRET.`)
}

async function create(path: string): Promise<void> {
  const draft = `${path}.${randomUUID()}`
  await mkdir(dirname(path), { recursive: true })
  try {
    await writeFile(draft, randomBytes(32).toString('hex'), { mode: 0o600, flush: true })
    // A link appears whole, and unlike a rename it never replaces another process's file.
    await link(draft, path)
  } catch (error) {
    if (!existsSync(path)) throw error
  } finally {
    await rm(draft, { force: true })
  }
}
