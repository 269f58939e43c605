import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs'
import { dirname, isAbsolute, relative, sep } from 'node:path'

/** Why a file cannot be written there, following symbolic links, or `undefined` if it can. */
export function findObstacle(destination: string, base: string): string | undefined {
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
