import { defineErrors } from '@tenonjs/constants'
import { HttpError } from '@tenonjs/http-message'
import { expect, it } from 'vitest'

const Errors = defineErrors({
  OutOfStock: { code: 1001, status: 409, message: 'Only {left} left of {item}' },
  Closed: { code: 'closed', message: 'We are closed' },
})

it('makes HTTP errors with a code, and fills in values once', () => {
  const error = Errors.OutOfStock({ left: 0, item: '{left} $&' }, { cause: 'why' })
  expect(error).toBeInstanceOf(HttpError)
  expect(error).toMatchObject({
    code: 1001,
    status: 409,
    summary: 'Only 0 left of {left} $&',
    cause: 'why',
  })
  expect(error.stack.split('\n')[1]).toContain('catalogue.test')
  expect([Errors.OutOfStock.is(error), Errors.Closed.is(error), Errors.Closed().status]).toEqual([
    true,
    false,
    400,
  ])
})

it('looks up an error and its message by code', () => {
  expect(Errors.byCode('1001')).toBe(Errors.OutOfStock)
  expect([Errors.messageOf(1001, { left: 2 }), Errors.messageOf('constructor')]).toEqual([
    'Only 2 left of {item}',
    undefined,
  ])
})

it('refuses two errors with one code, and a status that is no error', () => {
  expect(() =>
    defineErrors({ A: { code: 1, message: 'a' }, B: { code: '1', message: 'b' } }),
  ).toThrow('A and B both have the code 1')
  expect(() => defineErrors({ A: { code: 1, status: 200, message: 'a' } })).toThrow('A.status')
})
