import { BINDING, malformed, NUMBER, tokenize, type Token } from './tokens.js'

export interface Precedence {
  /** In infix, a higher one binds tighter. `+` has 1 and `*` has 2. Default 2. */
  readonly precedence?: number
  /** Default `'left'`. */
  readonly associativity?: 'left' | 'right'
  /** Default 2. With 1, it stands before its operand in infix. */
  readonly arity?: 1 | 2
}

/** Above `*`, and below an operator of 3, so that `-2 ^ 2` is -4. */
const PREFIX_PRECEDENCE = 2.5

const escape = (text: string): string => text.replaceAll(/[^\w]/g, '\\$&')

/** Dijkstra's shunting yard. */
export function infixToRpn(expression: string, operators: ReadonlyMap<string, Precedence>): string {
  const names = [...operators.keys()].sort((a, b) => b.length - a.length).map(escape)
  const output: string[] = []
  const stack: { token: Token; text: string; precedence: number }[] = []
  const unwind = (holds: (precedence: number) => boolean): void => {
    while (stack.length > 0 && stack.at(-1)!.text !== '(' && holds(stack.at(-1)!.precedence))
      output.push(stack.pop()!.text)
  }
  const tokens = tokenize(expression, new RegExp(`[\\d.]+|\\[\\w+\\]|${names.join('|')}|\\S`, 'g'))
  let wantsOperand = true

  for (const token of tokens) {
    const { text } = token
    const operator = operators.get(text)
    if (!wantsOperand && text === ')') {
      unwind(() => true)
      if (!stack.pop()) throw malformed('there is no ( for the )', token)
    } else if (!wantsOperand) {
      if (!operator || operator.arity === 1) throw malformed('an operator is expected', token)
      const { precedence = 2, associativity } = operator
      unwind((other) => (associativity === 'right' ? other > precedence : other >= precedence))
      stack.push({ token, text, precedence })
      wantsOperand = true
    } else if (NUMBER.test(text) || BINDING.test(text)) {
      output.push(text)
      wantsOperand = false
    } else if (text === '-') stack.push({ token, text: '-1 *', precedence: PREFIX_PRECEDENCE })
    else if (text === '(' || operator?.arity === 1)
      stack.push({ token, text, precedence: operator?.precedence ?? Infinity })
    else if (text !== '+') throw malformed('a number is expected', token)
  }
  if (wantsOperand) throw malformed('a number is missing after what is', tokens.at(-1))
  unwind(() => true)
  if (stack.length > 0) throw malformed('there is no ) for the (', stack.at(-1)!.token)
  return output.join(' ')
}
