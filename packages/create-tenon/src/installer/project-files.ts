import { isUtf8 } from 'node:buffer'
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { ScaffoldError } from '../scaffold-error.js'
import type { Ranges } from './components.js'

/** The parts of a package.json that the installer reads. */
export interface Manifest {
  name?: string
  version?: string
  packageManager?: string
  workspaces?: unknown
  dependencies?: Ranges
  devDependencies?: Ranges
  optionalDependencies?: Ranges
  pnpm?: { overrides?: Ranges }
}

/** A folder, and each one above it. */
export const ancestors = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...ancestors(dirname(folder))]

/** Reads and edits a project's files, and can undo its edits. Paths start at the project's folder. */
export class ProjectFiles {
  readonly folder: string
  /** Each changed path, with its earlier content if it existed. */
  readonly #originals = new Map<string, Buffer | undefined>()

  constructor(folder: string) {
    this.folder = resolve(folder)
  }

  get changed(): boolean {
    return this.#originals.size > 0
  }

  has(file: string): boolean {
    return existsSync(resolve(this.folder, file))
  }

  /** A missing file is empty. */
  read(file: string): string {
    const bytes = this.#bytes(file) ?? Buffer.of()
    return bytes.toString(encodingOf(bytes))
  }

  /** @param mode For a file that is new. */
  write(file: string, content: Buffer, mode?: number): void {
    const path = resolve(this.folder, file)
    const original = this.#bytes(file)
    if (original?.equals(content)) return
    const createdFolder = mkdirSync(dirname(path), { recursive: true })
    if (createdFolder) this.#originals.set(createdFolder, undefined)
    if (!this.#originals.has(path)) this.#originals.set(path, original)
    writeFileSync(path, content, { mode })
  }

  /** Keeps the file's encoding and line endings. `change` sees only `\n`. */
  edit(file: string, change: (text: string) => string): void {
    const original = this.read(file)
    const before = original.replaceAll('\r\n', '\n')
    const after = change(before)
    if (after === before) return
    const text = original.includes('\r\n') ? after.replaceAll('\n', '\r\n') : after
    this.write(file, Buffer.from(text, encodingOf(this.#bytes(file) ?? Buffer.of())))
  }

  /** Adds lines at the end, after an empty one. */
  append(file: string, lines: readonly string[]): void {
    this.edit(
      file,
      (text) => `${text.trim() ? `${text.trimEnd()}\n\n` : text}${lines.join('\n')}\n`,
    )
  }

  manifest(folder = '.'): Manifest {
    const file = join(folder, 'package.json')
    try {
      const manifest: unknown = JSON.parse(this.read(file).trim() || '{}')
      if (manifest?.constructor !== Object) throw new TypeError('It is not an object.')
      return manifest as Manifest
    } catch (cause) {
      const summary = `cannot read ${resolve(this.folder, file)}: ${(cause as Error).message}`
      throw new ScaffoldError('TENON_ADD_REFUSED', summary, 'Mend the file, and try again.', cause)
    }
  }

  /** Keeps the file's indentation. */
  editManifest(change: (manifest: Manifest) => void, folder = '.'): void {
    const manifest = this.manifest(folder)
    const before = JSON.stringify(manifest)
    change(manifest)
    if (JSON.stringify(manifest) === before) return
    this.edit(join(folder, 'package.json'), (text) => {
      const bom = text.startsWith('\uFEFF') ? '\uFEFF' : ''
      return `${bom}${JSON.stringify(manifest, null, /^[ \t]+/m.exec(text)?.[0] ?? 2)}\n`
    })
  }

  rollBack(): void {
    for (const [path, original] of this.#originals) {
      if (original) writeFileSync(path, original)
      else rmSync(path, { recursive: true, force: true })
    }
    this.#originals.clear()
  }

  #bytes(file: string): Buffer | undefined {
    return this.has(file) ? readFileSync(resolve(this.folder, file)) : undefined
  }
}

/** Latin-1 stands for any single-byte encoding, since it writes every byte back unchanged. */
function encodingOf(bytes: Buffer): BufferEncoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le'
  return isUtf8(bytes) ? 'utf8' : 'latin1'
}
