import type { ClassMethod } from '@babel/types'
import type { DeclaredType } from '@tenonjs/contracts'
import { parameterType } from './declared-types.js'
import { nameOf, type SourceIndex } from './source-index.js'

/** What the compiler erases from a class and Tenon needs to know. */
export interface ClassFacts {
  readonly name: string
  readonly abstract: boolean
  readonly autoController: boolean
  /** A route can lead to any class. */
  readonly actions: {
    readonly hidden: readonly { name: string; line: number; access: string }[]
    readonly parameters: readonly (readonly [string, readonly (DeclaredType | undefined)[]])[]
  }
}

export function readClassFacts(file: string, index: SourceIndex): ClassFacts[] {
  return index.declarations(file).flatMap((node) => {
    if (node.type !== 'ClassDeclaration' || !node.id || node.declare) return []
    const { name } = node.id
    const decorators = (node.decorators ?? []).map(({ expression }) => {
      const callee = expression.type === 'CallExpression' ? expression.callee : expression
      if (callee.type === 'MemberExpression') return nameOf(callee.property)
      return index.origin(file, nameOf(callee) ?? '').name
    })
    const methods = node.body.body.filter(
      (member): member is ClassMethod =>
        member.type === 'ClassMethod' && member.kind === 'method' && !member.static,
    )
    return {
      name,
      abstract: node.abstract === true,
      autoController: decorators.includes('AutoController'),
      actions: readActions(methods, file, index),
    }
  })
}

function readActions(
  methods: readonly ClassMethod[],
  file: string,
  index: SourceIndex,
): ClassFacts['actions'] {
  const named = methods.map((method) => ({ method, name: nameOf(method.key) ?? '(computed)' }))
  return {
    hidden: named
      .filter(
        ({ method }) => method.accessibility === 'private' || method.accessibility === 'protected',
      )
      .map(({ method, name }) => ({
        name,
        line: method.key.loc?.start.line ?? 0,
        access: method.accessibility!,
      })),
    parameters: named.map(({ method, name }) => [
      name,
      method.params
        .filter((one) => nameOf(one) !== 'this')
        .map((one) => parameterType(one, file, index)),
    ]),
  }
}
