import { readFileSync } from 'node:fs'
import type { ClassDeclaration } from '@babel/types'
import { nameOf, type SourceIndex } from './source-index.js'

/** The decorators that take effect only on a class that the scan finds. */
const SCANNED = /^(Controller|AutoController|Listener|Command|Aspect)$/

/** The classes of a file that would do nothing for want of `export`, each as `line  phrase`. */
export function unexportedClasses(file: string, index: SourceIndex): string[] {
  return index.statements(file).flatMap((node) => {
    if (node.type !== 'ClassDeclaration' || !node.id) return []
    const decorator = scannedDecorator(node, file, index)
    if (!decorator) return []
    // Any other mention may export it, extend it or put it in a list.
    const text = readFileSync(file, 'utf8')
    const around = `${text.slice(0, node.start!)} ${text.slice(node.end!)}`
    if (around.split(/[^\p{ID_Continue}$]+/u).includes(node.id.name)) return []
    return `${node.id.loc?.start.line}  ${node.id.name} has @${decorator} but is not exported`
  })
}

function scannedDecorator(
  node: ClassDeclaration,
  file: string,
  index: SourceIndex,
): string | undefined {
  return [node, ...node.body.body]
    .flatMap((one) => ('decorators' in one ? (one.decorators ?? []) : []))
    .flatMap(({ expression }) =>
      expression.type === 'CallExpression'
        ? index.origin(file, nameOf(expression.callee) ?? '')
        : [],
    )
    .find(({ from, name }) => from?.startsWith('@tenonjs/') && SCANNED.test(name))?.name
}
