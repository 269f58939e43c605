import { setTimeout as sleep } from 'node:timers/promises'
import { runInNewContext } from 'node:vm'
import {
  env,
  isClass,
  nearestName,
  parseDuration,
  parseSize,
  readParameters,
  wildcard,
  withDeadline,
} from '@tenonjs/support'
import fc from 'fast-check'
import { afterEach, describe, expect, test, vi } from 'vitest'

describe('durations and sizes', () => {
  test.each([
    ['250ms', 250],
    ['1.5s', 1500],
    ['10m', 600_000],
    ['2h', 7_200_000],
    ['7d', 604_800_000],
    ['0s', 0],
    ['0.1ms', 1],
  ])('%s is %d ms', (text, ms) => expect(parseDuration(text as never)).toBe(ms))

  test.each([30, '30', '', '-1s', '1 s', '1e3s', '5y', '9'.repeat(30) + 'd', null])(
    '%j is no duration',
    (value) => {
      expect(() => parseDuration(value as never, 'ttl')).toThrow(
        /TENON_INVALID_DURATION: ttl must be/,
      )
    },
  )

  test('any whole number of any unit converts exactly', () => {
    const unit = fc.constantFrom(['ms', 1], ['s', 1e3], ['m', 6e4], ['h', 36e5], ['d', 864e5])
    fc.assert(
      fc.property(
        fc.nat(100_000),
        unit,
        (count, [name, ms]) => parseDuration(`${count}${name}`) === count * ms,
      ),
      { seed: 1 },
    )
  })

  test('sizes are bytes or carry a unit', () => {
    expect([512, '1kb', '1.5mb', '2GB'].map((size) => parseSize(size as never))).toEqual([
      512,
      1024,
      1_572_864,
      2 ** 31,
    ])
    for (const wrong of [-1, 1.5, '20', 'big'])
      expect(() => parseSize(wrong as never)).toThrow(/TENON_INVALID_SIZE/)
  })
})

describe('env', () => {
  afterEach(() => vi.unstubAllEnvs())
  const read = (value, fallback?) => (vi.stubEnv('SETTING', value), env('SETTING', fallback))

  test('takes only one of the stated choices', () => {
    const mode = (value) => (vi.stubEnv('MODE', value), env('MODE', 'a', { oneOf: ['a', 'b'] }))
    expect([mode(undefined), mode(''), mode(' b ')]).toEqual(['a', 'a', 'b'])
    expect(() => mode('B')).toThrow('MODE must be one of a, b, but is "B"')
  })

  test.each([
    ['false', true, false],
    ['ON', false, true],
    ['0', true, false],
    [' 80 ', 1, 80],
    ['', 9501, 9501],
    ['007', 'x', '007'],
    ['a, b,', [], ['a', 'b']],
    ['5m', '30s', '5m'],
    ['', undefined, ''],
    [undefined, 'x', 'x'],
  ])('%j with the fallback %j is %j', (value, fallback, expected) =>
    expect(read(value, fallback)).toEqual(expected),
  )

  test.each([
    ['80a', 1],
    ['0x10', 1],
    ['9'.repeat(20), 1],
    ['maybe', true],
    ['300', '30s'],
  ])('%j with the fallback %j is refused by name', (value, fallback) =>
    expect(() => read(value, fallback)).toThrow(/TENON_INVALID_ENV: SETTING must be/),
  )

  test('a name that every object has is unset', () => expect(env('constructor')).toBeUndefined())
})

test('a wildcard matches as the equivalent regular expression does', () => {
  const text = (...letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 8 })
  fc.assert(
    fc.property(
      text('a', 'b', '*'),
      text('a', 'b'),
      (pattern, input) =>
        wildcard(pattern)(input) === new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(input),
    ),
    { seed: 2, numRuns: 2000 },
  )
})

test('the nearest name is a close one or none', () => {
  expect(nearestName('max_connections', ['minConnections', 'maxConnections'])).toBe(
    'maxConnections',
  )
  expect(nearestName('zebra', ['default', 'stores'])).toBeUndefined()
})

test('parameters are read from any kind of function', () => {
  class Shop {
    #stock = 1
    constructor(_a, /* , _x */ _b = ')', { c: _c } = { c: 1 }, ..._rest) {}
    async *list(_page) {
      yield this.#stock + 1
    }
  }
  const names = (fn) => readParameters(fn)?.map(({ name }) => name)
  expect(names(Shop)).toEqual(['_a', '_b', undefined, '_rest'])
  expect(readParameters(Shop)!.map(({ hasDefault, rest }) => [hasDefault, rest])).toEqual([
    [false, false],
    [true, false],
    [true, false],
    [false, true],
  ])
  expect(names(Reflect.get(Shop.prototype, 'list'))).toEqual(['_page'])
  expect(names((id) => id)).toEqual(['id'])
  expect([names(class extends Shop {}), names(Map)]).toEqual([undefined, undefined])
  expect([Shop, function () {}, () => {}, async function* () {}].map(isClass)).toEqual([
    true,
    false,
    false,
    false,
  ])
})

test('parameters are read alike from plain and unusual signatures', () => {
  const forms = [
    '(%) => {}',
    'async (%) => (x, y) => {}',
    'function (%) {}',
    'async function named(%) {}',
    '({ async run(%) {} }).run',
    '({ class(%) {} }).class',
    '({ *items(%) {} }).items',
    'class A { a; #b; constructor(%) {} }',
    'class A { run(x) {} constructor(%) {} }',
    'class A { static constructor(x) {} constructor(%) {} }',
    'class extends (function (x) {}) { constructor(%) {} }',
    'class A extends class { constructor(x) {} } { constructor(%) {} }',
    'class A { inner = class { constructor(x) {} }; constructor(%) {} }',
  ]
  const names = fc.uniqueArray(fc.constantFrom('a', '$b', '_1', 'é', 'async'))
  const separators = fc.constantFrom(',', ', ', ',\n  ', ' /* x */, ')
  fc.assert(
    fc.property(fc.constantFrom(...forms), names, separators, (form, given, separator) => {
      const fn = runInNewContext(`(${form.split('%').join(given.join(separator))})`)
      expect(readParameters(fn)?.map(({ name }) => name)).toEqual(given)
      expect(readParameters(fn.bind(null))).toBeUndefined()
    }),
    { seed: 1, numRuns: 300 },
  )
})

test('a deadline rejects late work and passes on timely results', async () => {
  const late = () => new Error('late')
  await expect(withDeadline(new Promise(() => {}), 1, late)).rejects.toThrow('late')
  await expect(withDeadline(sleep(5, 'done'), 2 ** 40, late)).resolves.toBe('done')
  await expect(withDeadline(Promise.reject(new Error('own')), 60_000, late)).rejects.toThrow('own')
})
