import {
  classAnnotations,
  createAnnotation,
  markAbstract,
  memberAnnotations,
  ownAnnotations,
  sourceFacts,
} from '@tenonjs/contracts'
import { expect, test } from 'vitest'

const Tag = createAnnotation<string>('Tag')
const Range = createAnnotation('Range', (from: number, to: number) => ({ from, to }))

@Tag('first')
@Tag('second')
class Parent {
  @Tag('property') name = ''

  @Tag('outer')
  @Tag('inner')
  list(@Range(1, 9) _page: number) {}

  @Tag('parent') show() {}

  @Tag('static') static make() {}
}

class Child extends Parent {
  @Tag('child') override show() {}
}

test('values come back in source order', () => {
  expect(classAnnotations(Parent, Tag)).toEqual(['first', 'second'])
  expect(memberAnnotations(Parent, Tag).get('list')).toEqual(['outer', 'inner'])
})

test("members are inherited and the nearest class decides, but a class's own values are not", () => {
  expect(Object.fromEntries(memberAnnotations(Child, Tag))).toEqual({
    name: ['property'],
    list: ['outer', 'inner'],
    show: ['child'],
  })
  expect(classAnnotations(Child, Tag)).toEqual([])
})

test("a parameter's use has its position, and a value made from the arguments", () => {
  expect(ownAnnotations(Parent, Range)).toMatchObject([
    { member: 'list', index: 0, value: { from: 1, to: 9 } },
  ])
})

test('importing the package lets compiled decorators record types', () => {
  expect(Reflect.getMetadata('design:paramtypes', Parent.prototype, 'list')).toEqual([Number])
})

test('a standard decorator call says which compiler options to set', () => {
  expect(() => Tag('x')(class {}, { kind: 'class' } as never)).toThrow(/experimentalDecorators/)
})

test('a subclass of an abstract class is not abstract', () => {
  class Base {}
  markAbstract(Base)
  expect(sourceFacts(Base)).toEqual({ abstract: true })
  expect(sourceFacts(class extends Base {})).toBeUndefined()
})
