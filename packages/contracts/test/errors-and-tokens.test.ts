import { isToken, messageOf, TenonError, token, tokenName, WiringError } from '@tenonjs/contracts'
import { expect, test } from 'vitest'

test('an error reads as its code, summary, details and hint, and keeps its cause', () => {
  const cause = new Error('refused')
  const error = new TenonError('TENON_X', 'cannot send', {
    details: ['a\nb'],
    hint: 'Retry.',
    cause,
  })
  expect(error.message).toBe('TENON_X: cannot send\n  a\n  b\n  Retry.')
  expect(error).toMatchObject({
    code: 'TENON_X',
    summary: 'cannot send',
    name: 'TenonError',
    cause,
  })
})

test('a wiring error holds and prints every problem', () => {
  const problems = [new TenonError('TENON_A', 'one'), new TenonError('TENON_B', 'two')]
  const error = new WiringError(problems)
  expect(error.problems).toBe(problems)
  expect(error.message).toMatch(/found 2 problems[^]*TENON_A: one[^]*TENON_B: two/)
})

test('anything thrown has a message', () => {
  expect(messageOf('text')).toBe('text')
  expect(messageOf(Object.create(null))).toBe('[object Object]')
  expect(messageOf(new AggregateError([new Error('a'), new Error('b')]))).toBe('a; b')
})

test('tokens are told apart by identity, and have names', () => {
  expect(token('Clock')).not.toBe(token('Clock'))
  const tokens = [token('Clock'), Symbol('Mail'), 'db', class Users {}]
  expect(tokens.map(tokenName)).toEqual(['Clock', 'Mail', 'db', 'Users'])
  expect(tokens.every(isToken)).toBe(true)
  expect([undefined, null, 1, {}, () => {}].some(isToken)).toBe(false)
})
