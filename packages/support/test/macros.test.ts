import { Macroable, mixin } from '@tenonjs/support'
import { expect, test } from 'vitest'

test('macros and getters reach existing instances and subclasses, but not other classes', () => {
  class Cart extends Macroable {
    prices = [2, 3]
  }
  class Other extends Macroable {}
  const cart: any = new (class extends Cart {})()
  ;(Cart as any).macro('total', function (this: Cart, tax) {
    return this.prices[0] + this.prices[1] + tax
  })
  ;(Cart as any).getter('size', function (this: Cart) {
    return this.prices.length
  })
  expect([cart.total(1), cart.size, Cart.hasMacro('total'), Other.hasMacro('total')]).toEqual([
    6,
    2,
    true,
    false,
  ])
})

test('a macro can replace a macro but no real member', () => {
  class Cart extends Macroable {
    pay() {}
  }
  for (const result of [1, 2]) Cart.mixin({ extra: () => result })
  expect((new Cart() as any).extra()).toBe(2)
  expect(() => Cart.macro('pay', () => {})).toThrow(/TENON_MACRO_CONFLICT: Cart already has "pay"/)
})

test("any class can take on an instance's methods, inherited ones included", () => {
  class Greets {
    greet(this: any) {
      return `hi ${this.name}`
    }
  }
  class User {
    name = 'Ann'
  }
  mixin(User, new (class extends Greets {})())
  expect((new User() as any).greet()).toBe('hi Ann')
  expect(new User().constructor).toBe(User)
})
