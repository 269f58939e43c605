import { isAbsolute, join } from 'node:path'
import type { RepoPackage } from '../packages.js'
import { DeclarationFile, type Declaration, type Reference } from './declaration-file.js'

/** A name where it is declared. */
interface Origin {
  readonly file: DeclarationFile
  readonly name: string
}

const PRIVATE_SUBPATH = './internal'
const HEADER = '// The public API, without comments. `pnpm api:report` rewrites this file.'

const section = (title: string, texts: readonly string[]): string[] =>
  texts.length > 0 ? [`// ==== ${title} ====`, ...texts] : []

/** A package's built declarations as text that depends on no file's name and on no order. */
export function apiReport({ path, manifest }: RepoPackage): string {
  const files = new Map<string, DeclarationFile>()
  const exported = new Set<Declaration>()
  /** Everything that the exports lead to. */
  const reached = new Map<Declaration, DeclarationFile>()

  function open(location: string): DeclarationFile {
    if (!files.has(location)) {
      const file = new DeclarationFile(location)
      files.set(location, file)
      for (const augmentation of file.augmentations) reached.set(augmentation, file)
      for (const link of file.links) open(link)
    }
    return files.get(location)!
  }

  /** Ends at a declaration, or at another package. */
  function follow(file: DeclarationFile, target: Reference | string): Origin | Reference {
    const reference = typeof target === 'string' ? file.imports.get(target) : target
    if (!reference) return { file, name: target as string }
    if (!isAbsolute(reference.file)) return reference
    const next = open(reference.file)
    return follow(next, next.exports.get(reference.name) ?? reference.name)
  }

  function reach({ file, name }: Origin | Reference): Declaration[] {
    if (typeof file === 'string') return []
    const declarations = file.declarations.get(name) ?? []
    for (const declaration of declarations) reached.set(declaration, file)
    return declarations
  }

  function describeExport(entry: DeclarationFile, name: string): string {
    const origin = follow(entry, entry.exports.get(name)!)
    const typeOnly = entry.typeOnly.has(name)
    const renamed = origin.name === name ? name : `${origin.name} as ${name}`
    const statement = `export ${typeOnly ? 'type ' : ''}{ ${renamed} }`
    if (typeof origin.file === 'string') return `${statement} from '${origin.file}';`

    const declarations = reach(origin)
    if (declarations.length === 0)
      throw new Error(`${entry.path} exports ${name}, which is not declared.`)
    for (const declaration of declarations) exported.add(declaration)
    const texts = declarations.map(({ text }) => text)
    const hidesValue = typeOnly && texts.some((text) => !/^(interface|type) /.test(text))
    const plain = renamed === name && !hidesValue
    return (plain ? texts.map((text) => `export ${text}`) : [...texts, `${statement};`]).join('\n')
  }

  const subpaths = Object.entries(manifest.exports ?? {})
    .filter(([subpath]) => subpath !== PRIVATE_SUBPATH)
    .toSorted(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([subpath, { types }]) => {
      const entry = open(join(path, types))
      const names = [...entry.exports.keys()].toSorted()
      return section(
        manifest.name + subpath.slice(1),
        names.map((name) => describeExport(entry, name)),
      )
    })

  // The map grows while it is walked.
  for (const [{ names, imported }, file] of reached) {
    for (const target of [...names, ...imported]) reach(follow(file, target))
  }
  const others = [...reached.keys()].filter((one) => !exported.has(one)).map(({ text }) => text)
  const indirect = section('Not exported, but part of the above', others.toSorted())
  return `${[HEADER, ...subpaths, ...indirect].join('\n\n')}\n`
}
