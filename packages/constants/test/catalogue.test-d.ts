import { defineErrors } from '@tenonjs/constants'
import { expectTypeOf } from 'vitest'

const Errors = defineErrors({
  OutOfStock: { code: 1001, status: 409, message: 'Only {left} left' },
  Closed: { code: 2, message: 'Closed' },
})

expectTypeOf(Errors.OutOfStock({ left: 1 }).status).toEqualTypeOf<409>()
expectTypeOf(Errors.Closed().code).toEqualTypeOf<2>()
// @ts-expect-error the message needs a value
Errors.OutOfStock()
// @ts-expect-error no such placeholder
Errors.OutOfStock({ count: 1 })
