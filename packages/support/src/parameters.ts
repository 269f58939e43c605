import {
  parseExpressionAt,
  type Expression,
  type Function as FunctionNode,
  type Pattern,
} from 'acorn'

export interface Parameter {
  /** Absent for a destructured parameter. */
  readonly name: string | undefined
  readonly hasDefault: boolean
  readonly rest: boolean
}

const PLAIN_FUNCTION = /^(?:async )?(?:function )?[\w$]* ?\(([\w$\s,]*)\) ?(?:\{|=>)/
const PLAIN_CLASS =
  /^class (?:[\w$]+ )?(?:extends (?!class )[\w$.]+ )?\{(?:\s*[\w$#]+;)*\s*constructor\(([\w$\s,]*)\)/

const cache = new WeakMap<object, readonly Parameter[] | undefined>()

/**
 * Reads the parameters of a function, a method or a class's own constructor from its source.
 * @returns `undefined` for a class with no constructor of its own, and for native or bound code.
 */
export function readParameters(fn: object): readonly Parameter[] | undefined {
  if (!cache.has(fn)) {
    const source = Function.prototype.toString.call(fn)
    cache.set(fn, plainParameters(source) ?? findFunction(source)?.params.map(toParameter))
  }
  return cache.get(fn)
}

/** Most signatures are bare names at the very start. Parsing their bodies too slows every boot. */
function plainParameters(source: string): Parameter[] | undefined {
  const list = (PLAIN_FUNCTION.exec(source) ?? PLAIN_CLASS.exec(source))?.[1]
  if (list === undefined || source.includes('[native code]')) return undefined
  return (list.match(/[\w$]+/g) ?? []).map((name) => ({ name, hasDefault: false, rest: false }))
}

function findFunction(source: string): FunctionNode | undefined {
  const node = parse(`(${source})`)
  if (node?.type === 'ClassExpression') {
    for (const member of node.body.body) {
      if (member.type === 'MethodDefinition' && member.kind === 'constructor') return member.value
    }
    return undefined
  }
  if (node?.type === 'FunctionExpression' || node?.type === 'ArrowFunctionExpression') return node
  const holder = parse(`(class { ${source} })`)
  const method = holder?.type === 'ClassExpression' ? holder.body.body[0] : undefined
  return method?.type === 'MethodDefinition' ? method.value : undefined
}

function parse(source: string): Expression | undefined {
  try {
    // The source is a fragment, so what surrounded it has to be taken on trust.
    return parseExpressionAt(source, 0, {
      ecmaVersion: 'latest',
      allowImportExportEverywhere: true,
      allowSuperOutsideMethod: true,
      checkPrivateFields: false,
    })
  } catch {
    return undefined
  }
}

function toParameter(pattern: Pattern): Parameter {
  const hasDefault = pattern.type === 'AssignmentPattern'
  const rest = pattern.type === 'RestElement'
  const target = hasDefault ? pattern.left : rest ? pattern.argument : pattern
  return { name: target.type === 'Identifier' ? target.name : undefined, hasDefault, rest }
}
