import { randomUUID } from 'node:crypto'
import {
  existsSync,
  lstatSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname, isAbsolute, relative, sep } from 'node:path'

/** Unlike `existsSync`, true for a broken symbolic link. */
export const pathExists = (path: string): boolean =>
  lstatSync(path, { throwIfNoEntry: false }) !== undefined

/** Writes through a temporary file. A link at the path is replaced, never followed. */
export function writeFileAtomic(path: string, content: string | Uint8Array, mode?: number): void {
  const temporary = `${path}.${randomUUID()}.tmp`
  mkdirSync(dirname(path), { recursive: true })
  try {
    writeFileSync(temporary, content, { mode })
    renameSync(temporary, path)
  } finally {
    rmSync(temporary, { force: true })
  }
}

/** Why a file cannot be written there, following symbolic links, or `undefined` if it can. */
export function whyNotWritable(destination: string, base: string): string | undefined {
  let parent = dirname(destination)
  while (!existsSync(parent) && !isLink(parent)) parent = dirname(parent)
  if (!existsSync(parent)) return 'is under a broken link'
  const fromBase = relative(base, realpathSync(parent))
  if (fromBase.split(sep)[0] === '..' || isAbsolute(fromBase)) return 'is outside the app'
  if (!statSync(parent).isDirectory()) return 'is under a file'
  return lstatSync(destination, { throwIfNoEntry: false })?.isDirectory()
    ? 'is a folder'
    : undefined
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink()
  } catch {
    return false
  }
}
