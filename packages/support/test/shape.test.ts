import { assertShape, shape } from '@tenonjs/support'
import { expect, test } from 'vitest'

const mail = shape.object(
  {
    host: shape.string(),
    port: shape.integer({ min: 1, max: 65_535 }),
    timeout: shape.duration(),
    password: shape.string(),
    tls: shape.union(shape.boolean(), shape.object({ ca: shape.list(shape.string()) })),
    routes: shape.record(shape.oneOf('smtp', 'log')),
  },
  ['host'],
)

test('a value that fits passes unchanged, as a Standard Schema', () => {
  const value = { host: 'a', port: undefined, tls: { ca: ['x'] }, routes: { a: 'log' } }
  expect(mail['~standard'].validate(value)).toEqual({ value })
})

test('every mistake is listed with its path, and no secret is shown', () => {
  const value = {
    prot: 25,
    timeout: 30,
    password: 1234,
    tls: { ca: [1] },
    routes: { a: 'fax' },
    constructor: 1,
  }
  expect(() => assertShape(mail, value, 'mail options')).toThrow(
    [
      'TENON_INVALID_OPTIONS: invalid mail options',
      'host is required: a string',
      'prot is not a known key. Did you mean "port"?',
      "timeout must be a duration with a unit, such as '30s', but is the number 30",
      'password must be a string, but is a number that does not fit',
      'tls.ca.0 must be a string, but is the number 1',
      'routes.a must be "smtp" or "log", but is "fax"',
      'constructor is not a known key. Valid keys: host, port, timeout, password, tls, routes.',
    ].join('\n  '),
  )
})

test('a positive duration is any duration but zero', () => {
  const values = ['0.1ms', '30s', '0s', '0.0h', 30, undefined]
  expect(values.filter((value) => shape.positiveDuration().accepts(value))).toEqual([
    '0.1ms',
    '30s',
  ])
})
