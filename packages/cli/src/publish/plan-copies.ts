import { existsSync, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs'
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { TenonError, type AppPaths } from '@tenonjs/contracts'

const MAX_FILES = 10_000

export interface Copy {
  readonly source: string
  readonly destination: string
  /** A plain JavaScript app gets TypeScript files without their types. */
  readonly stripTypes: boolean
}

/** The files that one `publish` entry copies. Throws if any would land outside the app. */
export function planCopies(
  entry: { source: string; destination: string },
  label: string,
  paths: AppPaths,
): Copy[] {
  const refuse = (reason: string): never => {
    throw new TenonError('TENON_PUBLISH_REFUSED', `cannot publish ${label}`, { details: [reason] })
  }
  if (!existsSync(entry.source)) refuse(`Its source ${entry.source} does not exist.`)
  const files = statSync(entry.source).isDirectory()
    ? readdirSync(entry.source, { recursive: true, encoding: 'utf8' })
        .filter((file) => statSync(join(entry.source, file), { throwIfNoEntry: false })?.isFile())
        .toSorted()
    : ['']
  if (files.length > MAX_FILES) refuse(`It has more than ${MAX_FILES} files.`)

  return files.map((file) => {
    const wanted = resolve(paths.base, entry.destination, file)
    const stripTypes = !paths.compiled && /(?<!\.d)\.[cm]?ts$/.test(wanted)
    const destination = stripTypes ? wanted.replace(/ts$/, 'js') : wanted
    const obstacle = findObstacle(destination, paths.base)
    if (obstacle) refuse(`Its destination ${join(entry.destination, file)} ${obstacle}.`)
    return { source: file ? join(entry.source, file) : entry.source, destination, stripTypes }
  })
}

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
