import { shape, type Shape } from '@tenonjs/support'

/** The name of a header or of a method: HTTP spells both alike. */
export const headerName: Shape = shape.custom(
  'one name, with no space or comma',
  (value) => typeof value === 'string' && /^[\w!#$%&'*+.^`|~-]+$/.test(value),
)
