import { deletePath, getPath, hasPath, setPath } from '@tenonjs/support'
import fc from 'fast-check'
import { expect, test } from 'vitest'

const order = {
  items: [
    { name: 'a', tags: ['x', 'y'] },
    { name: 'b', tags: ['z'] },
  ],
  note: null,
}

test('paths read keys, positions and wildcards', () => {
  expect(getPath(order, 'items.1.name')).toBe('b')
  expect(getPath(order, 'items.*.name')).toEqual(['a', 'b'])
  expect(getPath(order, 'items.*.tags.*')).toEqual(['x', 'y', 'z'])
  expect(getPath({ 'a.b': 1 }, ['a.b'])).toBe(1)
  expect([hasPath(order, 'note'), hasPath(order, 'note.x')]).toEqual([true, false])
})

test.each(['constructor', '__proto__', 'items.length', 'items.0.name.length', 'toString.name'])(
  '%s is not data',
  (path) => expect([getPath(order, path), hasPath(order, path)]).toEqual([undefined, false]),
)

test('lists stay dense', () => {
  const data = { list: ['a', 'b'] }
  setPath(data, 'list.2', 'c')
  deletePath(data, 'list.0')
  expect(data.list).toEqual(['b', 'c'])
  expect(() => setPath(data, 'list.999999999', 'x')).toThrow(/no position in a list of 2/)
  expect(() => setPath(data, 'list.length', 0)).toThrow(/TENON_INVALID_PATH/)
})

test('what is set is read back and can be deleted, and no prototype changes', () => {
  const segment = fc.constantFrom(
    'a',
    'b',
    '0',
    '',
    'constructor',
    'prototype',
    '__proto__',
    'toString',
  )
  fc.assert(
    fc.property(fc.array(fc.array(segment, { minLength: 1, maxLength: 4 })), (paths) => {
      const data = {}
      for (const [index, path] of paths.entries()) {
        if (path.includes('__proto__')) {
          expect(() => setPath(data, path, index)).toThrow(/__proto__/)
          continue
        }
        setPath(data, path, index)
        expect(getPath(data, path)).toBe(index)
        if (index % 3 === 0)
          expect([deletePath(data, path), hasPath(data, path)]).toEqual([true, false])
      }
      expect([Object.keys(Object.prototype), Object.keys(Object)]).toEqual([[], []])
    }),
    { seed: 3 },
  )
})
