import { parse } from '@babel/parser'
import { readFiles } from './packages.js'

export interface Import {
  /** The importing file, from the repository's root. */
  readonly path: string
  readonly from: string
  readonly typeOnly: boolean
}

interface Node {
  readonly type?: string
  readonly importKind?: string
  readonly source?: { readonly value?: unknown } | null
  readonly argument?: { readonly value?: unknown }
  readonly callee?: { readonly name?: string }
  readonly arguments?: readonly { readonly value?: unknown }[]
}

/** Every module that a package's sources name, in any form of import. */
export function importsOf(folder: string): Import[] {
  return readFiles(`packages/${folder}/src`, '.ts').flatMap(({ path, text }) => {
    const { program } = parse(text, {
      sourceType: 'module',
      plugins: ['typescript'],
      createImportExpressions: true,
    })
    return nodesIn(program).flatMap((node) => {
      const isType = node.type === 'TSImportType'
      const required = node.callee?.name === 'require' ? node.arguments?.[0] : undefined
      const from = (isType ? node.argument : (node.source ?? required))?.value
      return typeof from === 'string'
        ? [{ path, from, typeOnly: isType || node.importKind === 'type' }]
        : []
    })
  })
}

function nodesIn(value: unknown, found: Node[] = []): Node[] {
  if (typeof value !== 'object' || value === null) return found
  if ('type' in value) found.push(value as Node)
  for (const child of Object.values(value)) nodesIn(child, found)
  return found
}
