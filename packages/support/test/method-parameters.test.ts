/* oxlint-disable no-unused-vars -- the names of the parameters are what is tested */
import { readMethodParameters } from '@tenonjs/support'
import { expect, test } from 'vitest'

const names = (target, method) => readMethodParameters(target, method)?.map(({ name }) => name)
const record = (target, methods) =>
  Object.defineProperty(target, Symbol.for('tenon.source-facts'), { value: { methods } })
const declared = (name, isStatic, parameter) => ({
  name,
  static: isStatic,
  parameters: [{ name: parameter, hasDefault: false, rest: false }],
})

test('reads the nearest method from its source', () => {
  class Parent {
    show(id, page = 1) {}
    list(page) {}
    static find(key) {}
  }
  class Child extends Parent {
    list(...filters) {}
  }
  expect(readMethodParameters(new Child(), 'show')).toEqual([
    { name: 'id', hasDefault: false, rest: false },
    { name: 'page', hasDefault: true, rest: false },
  ])
  expect(names(Child.prototype, 'list')).toEqual(['filters'])
  expect(names(Child, 'find')).toEqual(['key'])
  expect(names(Child.prototype, 'find')).toBeUndefined()
})

test.each([
  function (...args) {},
  function show(first, ...args) {},
  function () {
    return arguments
  },
  new Proxy((id) => id, {}),
])('a wrapper hides the names, unless the build recorded them: %#', (wrapper) => {
  class Shop {
    show(id) {}
  }
  class Outer extends Shop {}
  Shop.prototype.show = Outer.prototype.show = wrapper
  expect(names(new Shop(), 'show')).toBeUndefined()

  record(Shop, [declared('show', true, 'key'), declared('show', false, 'id')])
  expect(names(new Shop(), 'show')).toEqual(['id'])
  expect(names(new Outer(), 'show')).toEqual(['id'])
  expect(names(Shop, 'show')).toEqual(['key'])
})
