import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parse } from '@babel/parser'
import { traverseFast, type Identifier, type Node, type StringLiteral } from '@babel/types'

/** A name as a module exports it: `file` is a path, or a package's name. */
export interface Reference {
  readonly file: string
  readonly name: string
}

export interface Declaration {
  readonly text: string
  /** Every name in it, any of which may be a type of this file's. */
  readonly names: readonly string[]
  /** Its `import('./x.js').Name` types. */
  readonly imported: readonly Reference[]
}

const nameOf = (node: Identifier | StringLiteral): string =>
  node.type === 'Identifier' ? node.name : node.value

/** One `.d.ts` file. A name has several declarations when it is overloaded or merged. */
export class DeclarationFile {
  readonly declarations = new Map<string, Declaration[]>()
  readonly imports = new Map<string, Reference>()
  /** Leads to another module, or to a name of this file's own. */
  readonly exports = new Map<string, Reference | string>()
  readonly typeOnly = new Set<string>()
  /** `declare module` and `declare global` blocks. */
  readonly augmentations: Declaration[] = []
  /** The files that importing this one brings into a program. */
  readonly links: string[] = []
  readonly path: string
  readonly #source: string

  constructor(path: string) {
    this.path = path
    this.#source = readFileSync(path, 'utf8')
    const { program } = parse(this.#source, {
      sourceType: 'module',
      plugins: [['typescript', { dts: true }]],
      errorRecovery: true,
    })
    for (const statement of program.body) this.#read(statement)
  }

  #read(node: Node): void {
    if (node.type === 'ExportAllDeclaration' || node.type === 'ExportDefaultDeclaration') {
      throw new Error(`${this.path} must export by name.`)
    } else if (node.type === 'ImportDeclaration') {
      const file = this.#locate(node.source.value)
      for (const one of node.specifiers) {
        const name = one.type === 'ImportSpecifier' ? nameOf(one.imported) : one.local.name
        this.imports.set(one.local.name, { file, name })
      }
    } else if (node.type === 'ExportNamedDeclaration') {
      const file = node.source && this.#locate(node.source.value)
      for (const one of node.specifiers) {
        if (one.type !== 'ExportSpecifier') throw new Error(`${this.path} must export by name.`)
        const typeOnly = node.exportKind === 'type' || one.exportKind === 'type'
        const name = one.local.name
        this.exports.set(nameOf(one.exported), file ? { file, name } : name)
        if (typeOnly) this.typeOnly.add(nameOf(one.exported))
      }
      if (node.declaration)
        for (const name of this.#declare(node.declaration)) this.exports.set(name, name)
    } else this.#declare(node)
  }

  #declare(node: Node): string[] {
    const declaration = this.#describe(node)
    if (node.type === 'TSModuleDeclaration' && node.kind !== 'namespace') {
      this.augmentations.push(declaration)
      return []
    }
    const declarators = node.type === 'VariableDeclaration' ? node.declarations : [node]
    const names = declarators.map((one) => (one as { id: Identifier }).id.name)
    for (const name of names) {
      this.declarations.set(name, [...(this.declarations.get(name) ?? []), declaration])
    }
    return names
  }

  #describe(node: Node): Declaration {
    const names: string[] = []
    const imported: Reference[] = []
    const comments = new Set<string>()
    const keys = new Set<Node>()
    traverseFast(node, (inner) => {
      if ('key' in inner && !('computed' in inner && inner.computed)) keys.add(inner.key as Node)
      if (inner.type === 'Identifier' && !inner.typeAnnotation && !keys.has(inner))
        names.push(inner.name)
      if (inner.type === 'TSImportType' && inner.qualifier?.type === 'Identifier') {
        imported.push({ file: this.#locate(inner.argument.value), name: inner.qualifier.name })
      }
      for (const { start, end } of inner.leadingComments ?? [])
        comments.add(this.#source.slice(start, end))
    })
    const text = [...comments]
      .reduce(
        (rest, comment) => rest.replaceAll(comment, ''),
        this.#source.slice(node.start!, node.end!),
      )
      .replace(/^declare (?!module|global)/, '')
      .replaceAll(/import\(["']\.[^)]+\)\./g, '')
      .replaceAll(/^ *(#private;)?\n/gm, '')
    return { text, names, imported }
  }

  #locate(specifier: string): string {
    if (!specifier.startsWith('.')) return specifier
    const file = join(dirname(this.path), specifier.replace(/\.js$/, '.d.ts'))
    this.links.push(file)
    return file
  }
}
