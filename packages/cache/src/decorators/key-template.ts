import { suggestion } from '../suggestion.js'
import { keyPart, reserving } from './key-part.js'

export type KeyMaker = (args: readonly unknown[]) => string

export interface Signature {
  readonly names: readonly (string | undefined)[]
  /** The position of a `...rest` parameter, or -1. */
  readonly restAt: number
}

const PLACEHOLDER = /#\{([^{}]*)\}/
const NO_SEPARATORS = reserving('')

/** Every argument, joined by `:`. Trailing `undefined`s count as left out. */
export function keyFromArguments(args: readonly unknown[]): string {
  let key = ''
  const last = args.findLastIndex((arg) => arg !== undefined)
  for (let index = 0; index <= last; index++) {
    key += (index === 0 ? '' : ':') + keyPart(args[index], NO_SEPARATORS)
  }
  return key
}

/**
 * Compiles a template such as `'#{user.id}:#{page}'`.
 * @throws SyntaxError for a mistake in it.
 */
export function compileTemplate(template: string, signature: Signature): KeyMaker {
  const pieces = template.split(PLACEHOLDER)
  const [head = '', ...tails] = pieces.filter((_, index) => index % 2 === 0)
  if ([head, ...tails].some((text) => /[#$]\{/.test(text))) {
    throw new SyntaxError('has a placeholder that is not written as #{name}')
  }
  if (tails.slice(0, -1).includes('')) {
    throw new SyntaxError(
      'has nothing between two placeholders, so their values would run together',
    )
  }
  const parts = tails.map((tail, index) => {
    const read = compilePath(pieces[2 * index + 1]!.trim(), signature)
    // Escaping the separator that follows keeps ('a_b', 'c') apart from ('a', 'b_c').
    const reserved = index === tails.length - 1 ? NO_SEPARATORS : reserving(tail[0]!)
    return (args: readonly unknown[]): string => keyPart(read(args), reserved) + tail
  })
  return (args) => parts.reduce((key, part) => key + part(args), head)
}

/** A parameter's position, by its name or, for one that is destructured, by that position. */
export function positionOf(name: string, { names }: Signature): number {
  const position = /^\d+$/.test(name) ? Number(name) : names.indexOf(name)
  if (position >= 0 && position < names.length) return position
  const known = names.map((other, index) => other ?? String(index))
  throw new SyntaxError(`names "${name}", which is no parameter. ${suggestion(name, known)}`)
}

function compilePath(path: string, signature: Signature): (args: readonly unknown[]) => unknown {
  const [name = '', ...properties] = path.split('.')
  const position = positionOf(name, signature)
  return (args) => {
    let value = position === signature.restAt ? args.slice(position) : args[position]
    for (const property of properties) {
      // A misspelt property would otherwise give every caller the same entry.
      if (value == null || !(property in Object(value))) {
        throw new TypeError(`#{${path}} finds no property "${property}"`)
      }
      value = (value as Record<string, unknown>)[property]
    }
    return value
  }
}
