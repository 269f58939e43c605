import { readFileSync, statSync } from 'node:fs'
import { dirname, join, relative, resolve, sep } from 'node:path'
import { TenonError } from '@tenonjs/contracts'
import { decodeText, describeValue } from '@tenonjs/support'

const EXTENSION = '.eta'
const MAX_NAME_LENGTH = 255
const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG'])

/** Resolves view names to `.eta` files, never outside its folder. */
export class TemplateFolder {
  readonly #root: string

  constructor(root: string) {
    this.#root = resolve(root)
  }

  /** @param from The including template. Names that start with `./` or `../` are relative to it. */
  locate(name: string, from?: string): string {
    const file = this.#fileOf(name, from)
    if (file !== undefined) return file
    throw new TenonError('TENON_INVALID_VIEW_NAME', `${describeValue(name)} cannot name a view`, {
      hint: `Give a path inside ${this.#root}, such as 'users/show'.`,
    })
  }

  has(name: string): boolean {
    const file = this.#fileOf(name)
    try {
      return file !== undefined && statSync(file).isFile()
    } catch {
      return false
    }
  }

  read(file: string): string {
    try {
      return decodeText(readFileSync(file), file)
    } catch (cause) {
      if (!ABSENT.has((cause as NodeJS.ErrnoException).code ?? '')) throw cause
      throw new TenonError('TENON_VIEW_NOT_FOUND', `there is no view "${this.nameOf(file)}"`, {
        hint: `Create ${file}. A name is a path from that folder's top, unless it starts with ./`,
        cause,
      })
    }
  }

  nameOf(file: string): string {
    return relative(this.#root, file).slice(0, -EXTENSION.length).replaceAll(sep, '/')
  }

  #fileOf(name: unknown, from?: string): string | undefined {
    if (typeof name !== 'string' || name === '' || name.length > MAX_NAME_LENGTH) return undefined
    // Eta reserves names that start with @ for templates defined in code.
    if (name.startsWith('@') || name.includes('\\') || name.includes('\0')) return undefined
    const base = from !== undefined && /^\.\.?\//.test(name) ? dirname(from) : this.#root
    const file = join(base, name.endsWith(EXTENSION) ? name : name + EXTENSION)
    return file.startsWith(join(this.#root, sep)) ? file : undefined
  }
}
