import { existsSync, readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { parse } from '@babel/parser'
import type {
  Node,
  Statement,
  TSEnumDeclaration,
  TSTypeAliasDeclaration,
  VariableDeclarator,
} from '@babel/types'

interface Found<T> {
  readonly node: T
  readonly file: string
}

/** An import or export through which a name may come from elsewhere. */
interface Link {
  readonly from: string | undefined
  readonly name: string
  /** False for `export *`. */
  readonly explicit: boolean
}

const MAX_HOPS = 16

export const nameOf = (node: Node | null | undefined): string | undefined =>
  node?.type === 'Identifier' ? node.name : node?.type === 'StringLiteral' ? node.value : undefined

/** Parses an app's TypeScript files once each, and follows names across them. */
export class SourceIndex {
  readonly #files = new Map<string, readonly Statement[]>()

  /** A file that only the compiler can parse counts as empty, so its classes get no facts. */
  statements(file: string): readonly Statement[] {
    if (!this.#files.has(file)) {
      try {
        const { program } = parse(readFileSync(file, 'utf8'), {
          sourceType: 'module',
          errorRecovery: true,
          plugins: ['typescript', 'decorators-legacy', 'decoratorAutoAccessors'],
        })
        this.#files.set(file, program.body)
      } catch {
        this.#files.set(file, [])
      }
    }
    return this.#files.get(file)!
  }

  /** What a file declares at its top level, exported or not. */
  declarations(file: string): Node[] {
    return this.statements(file).flatMap((statement): Node[] =>
      'declaration' in statement
        ? statement.declaration
          ? [statement.declaration]
          : []
        : [statement],
    )
  }

  /** Where a local name was imported from, and the name that it had there. */
  origin(file: string, local: string): Pick<Link, 'from' | 'name'> {
    return (
      this.#links(file, local).find(({ explicit }) => explicit) ?? { from: undefined, name: local }
    )
  }

  /** The enum or type alias that a name in a file stands for, if the app itself declares it. */
  findType(
    file: string,
    name: string,
  ): Found<TSEnumDeclaration | TSTypeAliasDeclaration> | undefined {
    return this.#find(file, name, (node) =>
      node.type === 'TSEnumDeclaration' || node.type === 'TSTypeAliasDeclaration' ? [node] : [],
    )
  }

  /** The same for an enum or a variable. */
  findValue(file: string, name: string): Found<TSEnumDeclaration | VariableDeclarator> | undefined {
    return this.#find<TSEnumDeclaration | VariableDeclarator>(file, name, (node) => {
      if (node.type === 'VariableDeclaration') return node.declarations
      return node.type === 'TSEnumDeclaration' ? [node] : []
    })
  }

  #find<T extends { id: Node }>(
    file: string,
    name: string,
    candidates: (declaration: Node) => T[],
    hops = 0,
  ): Found<T> | undefined {
    const node = this.declarations(file)
      .flatMap(candidates)
      .find(({ id }) => nameOf(id) === name)
    if (node) return { node, file }
    for (const link of hops < MAX_HOPS ? this.#links(file, name) : []) {
      const target = link.from === undefined ? file : sourceOf(link.from, file)
      const found =
        target &&
        (target !== file || link.name !== name) &&
        this.#find(target, link.name, candidates, hops + 1)
      if (found) return found
    }
    return undefined
  }

  #links(file: string, name: string): Link[] {
    return this.statements(file).flatMap((statement): Link[] => {
      if (statement.type === 'ExportAllDeclaration')
        return [{ from: statement.source.value, name, explicit: false }]
      if (statement.type !== 'ImportDeclaration' && statement.type !== 'ExportNamedDeclaration')
        return []
      return statement.specifiers.flatMap((specifier) => {
        const [here, there] =
          specifier.type === 'ImportSpecifier'
            ? [specifier.local, specifier.imported]
            : specifier.type === 'ExportSpecifier'
              ? [specifier.exported, specifier.local]
              : []
        return nameOf(here) === name
          ? [{ from: statement.source?.value, name: nameOf(there)!, explicit: true }]
          : []
      })
    })
  }
}

function sourceOf(specifier: string, importer: string): string | undefined {
  if (!specifier.startsWith('.')) return undefined
  const file = resolve(dirname(importer), specifier.replace(/\.([cm]?)js$/, '.$1ts'))
  return file.endsWith('ts') && existsSync(file) ? file : undefined
}
