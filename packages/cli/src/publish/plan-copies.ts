import { existsSync, readdirSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { TenonError, type AppPaths } from '@tenonjs/contracts'
import { whyNotWritable } from '@tenonjs/support/internal'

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
    const reason = whyNotWritable(destination, paths.base)
    if (reason) refuse(`Its destination ${join(entry.destination, file)} ${reason}.`)
    return { source: file ? join(entry.source, file) : entry.source, destination, stripTypes }
  })
}

/** Turns TypeScript into JavaScript, keeping its comments and layout. */
export async function stripTypes(source: string): Promise<string> {
  const { transform } = await import('sucrase')
  const { code } = transform(source, { transforms: ['typescript'], disableESTransforms: true })
  return code
    .replaceAll(/,? +(\}) from /g, ' $1 from ')
    .replaceAll(/[ \t]+$/gm, '')
    .replaceAll(/\n{3,}/g, '\n\n')
    .trimStart()
}
