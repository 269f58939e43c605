import { shape, type Shape } from '@tenonjs/support'

export const withMethods = (...names: string[]): Shape =>
  shape.custom(`an object with ${names.join('() and ')}()`, (value) =>
    names.every((name) => typeof Reflect.get(Object(value) as object, name) === 'function'),
  )
