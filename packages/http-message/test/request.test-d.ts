import { token } from '@tenonjs/contracts'
import type { HttpRequest, Next } from '@tenonjs/http-message'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

declare const request: HttpRequest<{ id: string; tab?: string }>
declare const next: Next
const Age = token<number>('Age')

expectTypeOf(request.route('id')).toEqualTypeOf<string>()
expectTypeOf(request.route('tab')).toEqualTypeOf<string | undefined>()
expectTypeOf(request.route('tab', 'home')).toEqualTypeOf<string>()
// @ts-expect-error The route has no such parameter.
request.route('name')

expectTypeOf(request.attribute(Age)).toEqualTypeOf<number | undefined>()
// @ts-expect-error The token holds a number.
request.withAttribute(Age, 'old')
void next(request.withAttribute(Age, 7))

expectTypeOf(request.validate(z.object({ n: z.number() }))).toEqualTypeOf<Promise<{ n: number }>>()
