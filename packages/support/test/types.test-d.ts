import { env, Macroable, parseDuration, type Duration } from '@tenonjs/support'

// @ts-expect-error A bare number has no unit.
parseDuration(30)
// @ts-expect-error Nor has a numeric string.
parseDuration('30')

env('TTL', '30s') satisfies Duration
env('PORT', 80) satisfies number
// @ts-expect-error With no fallback it may be unset.
env('NAME') satisfies string

export class Cart extends Macroable {
  prices: number[] = []
}

declare module './types.test-d.js' {
  interface Cart {
    total(tax: number): number
  }
}

Cart.macro('total', function (tax) {
  return this.prices.length + tax
})
// @ts-expect-error The macro must match its declaration.
Cart.macro('total', () => 'free')
// @ts-expect-error A macro must be declared.
Cart.macro('missing', () => 1)
