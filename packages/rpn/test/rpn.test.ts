import { calculate, Calculator, toRpn } from '@tenonjs/rpn'
import { expect, it } from 'vitest'

it.each([
  ['5 1 2 + 4 * + 3 -', 2, '14.00'],
  ['2 3 /', 2, '0.66'],
  ['-2 3 /', 2, '-0.66'],
  ['1 3 / 3 *', 2, '0.99'],
  ['-1 3 /', 0, '0'],
  ['0.1 0.2 +', 20, '0.30000000000000000000'],
  ['9007199254740993 1 *', 0, '9007199254740993'],
])('%s at scale %i is %s', (expression, scale, result) =>
  expect(calculate(expression, [], scale)).toBe(result),
)

it('reads bindings by position and by name', () => {
  expect(calculate('[0] 1 2 + 4 * + [1] -', [5, 10])).toBe('7')
  expect(calculate(toRpn('[price] * -[count]'), { price: '1.25', count: 2n }, 2)).toBe('-2.50')
  for (const name of ['length', 'constructor', '1', '2'])
    expect(() => calculate(`[${name}]`, [1, '1 1 +'])).toThrow('position 1')
})

it.each([
  [() => calculate('1 0 /'), 'division by zero at position 5'],
  [() => calculate('1 +'), 'lacks an operand at position 3'],
  [() => calculate('1 2'), 'takes the value at position 3'],
  [() => calculate(`${'9'.repeat(400)} `.repeat(2) + '*'), 'over 500 digits'],
  [() => calculate('1 '.repeat(6000)), '10000 characters'],
  [() => toRpn('(1+2'), 'no ) for the ( at position 1'],
  [() => toRpn('1+2)'), 'position 4'],
  [() => toRpn('1 2'), 'operator is expected at position 3'],
  [() => toRpn('1*'), 'position 2'],
  [() => toRpn(' '), 'empty'],
])('names the position or the limit (%#)', (work, message) => expect(work).toThrow(message))

it('takes operators of your own', () => {
  const calculator = new Calculator({
    operators: {
      '^': { precedence: 3, associativity: 'right', apply: ([a, b]) => BigInt(a!) ** BigInt(b!) },
      abs: { arity: 1, apply: ([a]) => a!.replace('-', '') },
    },
  })
  const results = ['2^3^2', '-2^2', 'abs(1-4)*2', '8/2/2'].map((infix) =>
    calculator.calculate(calculator.toRpn(infix)),
  )
  expect(results).toEqual(['512', '-4', '6', '2'])
})

it('agrees with whole-number arithmetic on random expressions', () => {
  let seed = 11
  const random = (below: number) => (seed = (seed * 48_271) % 2_147_483_647) % below
  const chain = (operand: () => [string, bigint], operators: string): [string, bigint] => {
    let [text, value] = operand()
    for (let count = random(3); count > 0; count--) {
      const [operator, [more, other]] = [operators[random(2)]!, operand()]
      if (operator === '/' && other === 0n) continue
      text += operator + more
      value =
        operator === '+'
          ? value + other
          : operator === '-'
            ? value - other
            : operator === '*'
              ? value * other
              : value / other
    }
    return [text, value]
  }
  const sum = (depth: number) => chain(() => chain(() => factor(depth), '*/'), '+-')
  const factor = (depth: number): [string, bigint] => {
    const number = random(40) - 10
    if (depth === 0 || random(3) > 0) return [String(number), BigInt(number)]
    const [text, value] = sum(depth - 1)
    return [`(${text})`, value]
  }
  for (let round = 0; round < 300; round++) {
    const [text, value] = sum(2)
    expect(calculate(toRpn(text)), text).toBe(String(value))
  }
})
