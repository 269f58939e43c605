import { HttpError, HttpResponse } from '@tenonjs/http-message'
import { expectTypeOf } from 'vitest'

type Parts<T> = T extends HttpResponse<infer Body, infer Status> ? [Body, Status] : never

const created = HttpResponse.json({ id: 7 }, { status: 201 }).withHeader('location', '/7')
expectTypeOf<Parts<typeof created>>().toEqualTypeOf<[{ id: number }, 201]>()

// Code written before the types had arguments still compiles.
let response = HttpResponse.json({ id: 7 })
if (response.status === 404) response = HttpResponse.text('Gone', 410)
response = response.withStatus(500)
const errors = [new HttpError(404)]
errors.push(new HttpError(409))
expectTypeOf(errors[0]!.status).toEqualTypeOf<number>()

declare module '@tenonjs/http-message' {
  interface HttpResponse {
    cached(): HttpResponse
  }
}
expectTypeOf(response.cached()).toEqualTypeOf<HttpResponse>()
