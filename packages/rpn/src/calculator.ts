import { assertShape, shape, type Shape } from '@tenonjs/support'
import Big from 'big.js'
import { infixToRpn, type Precedence } from './infix.js'
import { BINDING, malformed, NUMBER, tokenize, type Token } from './tokens.js'

type Value = string | number | bigint

/** What `[0]` or `[price]` stand for. */
export type Bindings = readonly Value[] | Readonly<Record<string, Value>>

export interface Operator extends Precedence {
  /** Gets decimal text. Its result is cut to the scale. */
  apply(operands: readonly string[], scale: number): Value
}

/** The `rpn` config section. */
export interface CalculatorOptions {
  readonly operators?: Readonly<Record<string, Operator>>
}

const MAX_SCALE = 100
const MAX_DIGITS = 500

// A constructor of its own, since its settings are shared by all who use one.
const Decimal = Big()
Decimal.RM = Decimal.roundDown
Decimal.DP = MAX_SCALE

const arithmetic = (method: 'plus' | 'minus' | 'times' | 'div', precedence: number): Operator => ({
  precedence,
  apply: ([a, b]) => Decimal(a!)[method](b!).toFixed(),
})

const BUILT_IN = {
  '+': arithmetic('plus', 1),
  '-': arithmetic('minus', 1),
  '*': arithmetic('times', 2),
  '/': arithmetic('div', 2),
}

export const OPTIONS: Shape = shape.object({ operators: shape.record(shape.methods('apply')) })

function toDecimal(value: unknown, token: Token): Big {
  const isValid =
    typeof value === 'bigint' ||
    Number.isFinite(value) ||
    (typeof value === 'string' && NUMBER.test(value))
  if (!isValid) throw malformed('there is no number, operator or bound value', token)
  const decimal = Decimal(String(value as Value).replace(/^\+/, ''))
  if (decimal.toFixed().length > MAX_DIGITS)
    throw malformed(`a number has over ${MAX_DIGITS} digits`, token)
  return decimal
}

export class Calculator {
  readonly #operators: ReadonlyMap<string, Operator>

  constructor(options: CalculatorOptions = {}) {
    assertShape(OPTIONS, options, 'calculator options')
    this.#operators = new Map(Object.entries({ ...BUILT_IN, ...options.operators }))
    for (const name of this.#operators.keys())
      if (!/^[^\s\d.()[\]]+$/.test(name))
        throw malformed(
          `the operator ${JSON.stringify(name)} has a space, a digit, a dot or a bracket in its name`,
        )
  }

  /** @param scale How many decimals each step keeps. The rest is cut off, and not rounded. */
  calculate(expression: string, bindings: Bindings = [], scale = 0): string {
    assertShape(shape.integer({ min: 0, max: MAX_SCALE }), scale, 'scale')
    const stack: { value: Big; token: Token }[] = []
    for (const token of tokenize(expression, /\S+/g)) {
      const operator = this.#operators.get(token.text)
      if (!operator) {
        const name = BINDING.exec(token.text)?.[1]
        const isBound =
          name !== undefined && Object.prototype.propertyIsEnumerable.call(bindings, name)
        stack.push({
          value: toDecimal(isBound ? Reflect.get(bindings, name) : token.text, token),
          token,
        })
        continue
      }
      const { arity = 2 } = operator
      if (stack.length < arity) throw malformed('an operator lacks an operand', token)
      const operands = stack.splice(-arity).map(({ value }) => value)
      if (operator === BUILT_IN['/'] && operands[1]!.eq(0))
        throw malformed('there is a division by zero', token)
      const result = operator.apply(
        operands.map((operand) => operand.toFixed()),
        scale,
      )
      stack.push({ value: toDecimal(result, token).round(scale), token })
    }
    if (stack.length > 1) throw malformed('no operator takes the value', stack.at(-1)!.token)
    return stack[0]!.value.round(scale).toFixed(scale)
  }

  toRpn(infix: string): string {
    return infixToRpn(infix, this.#operators)
  }
}

const standard = new Calculator()

export const calculate = (expression: string, bindings?: Bindings, scale?: number): string =>
  standard.calculate(expression, bindings, scale)

export const toRpn = (infix: string): string => standard.toRpn(infix)
