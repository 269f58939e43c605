import { shape, type Shape } from '@tenonjs/support'

/** An HTTP token: the syntax of header names and of methods. */
export const headerName: Shape = shape.custom(
  'one name, with no space or comma',
  (value) => typeof value === 'string' && /^[\w!#$%&'*+.^`|~-]+$/.test(value),
)
