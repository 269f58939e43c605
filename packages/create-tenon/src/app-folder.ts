import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { ScaffoldError } from './scaffold-error.js'

const MAX_NAME_LENGTH = 214

/** A fresh repository counts as empty, and so does a folder that Finder has shown. */
const contents = (folder: string): string[] =>
  readdirSync(folder).filter((name) => name !== '.git' && name !== '.DS_Store')

export function assertEmpty(folder: string): void {
  if (!existsSync(folder)) return
  const isFolder = statSync(folder).isDirectory()
  if (isFolder && contents(folder).length === 0) return
  throw new ScaffoldError(
    'TENON_FOLDER_NOT_EMPTY',
    `${resolve(folder)} ${isFolder ? 'is not empty' : 'is a file'}`,
    'Name a folder that is new or empty. Nothing was changed.',
  )
}

/** Lets `write` fill an empty folder, and leaves no half of an app if it fails. */
export function fillFolder(folder: string, write: () => void): void {
  assertEmpty(folder)
  let created: string | undefined
  try {
    created = mkdirSync(folder, { recursive: true })
    write()
  } catch (cause) {
    const written = existsSync(folder) ? contents(folder).map((name) => join(folder, name)) : []
    for (const path of created ? [created] : written) rmSync(path, { recursive: true, force: true })
    throw new ScaffoldError(
      'TENON_SCAFFOLD_FAILED',
      `cannot write the app to ${folder}: ${(cause as Error).message}`,
      'Name a folder that you may write to.',
      cause,
    )
  }
}

/** The folder's name, as far as npm allows it in a package's. */
export function packageName(folder: string): string {
  const words = basename(folder)
    .normalize('NFKD')
    .replaceAll(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z\d]+/g)
  return words?.join('-').slice(0, MAX_NAME_LENGTH) ?? 'tenon-app'
}
