import { HttpRequest } from '@tenonjs/http-message'
import { Body, Controller, GetMapping, PostMapping, Query } from '@tenonjs/http-server'
import { expect, it } from 'vitest'
import { z } from 'zod'
import { postJson, problemsOf, serve } from './serve.js'

const Order = z.object({
  email: z.email(),
  items: z.array(z.object({ count: z.number().min(1, 'Too few') })),
})
const Search = z.object({ page: z.coerce.number().default(1) })
const FreeName = z.object({ name: z.string().refine(async (name) => name !== 'root', 'Taken') })

@Controller('/')
class Input {
  @PostMapping('orders') order(@Body(Order) order: object, @Query(Search) search: object) {
    return { order, search }
  }
  @PostMapping('names') name(@Body(FreeName) body: object, @Query('tag') tag?: string) {
    return { body, tag }
  }
  @PostMapping('manual') manual(request: HttpRequest) {
    return request.validate(Search)
  }
  @PostMapping('whole') whole(@Body() body: object, @Query() query: object) {
    return { body, query }
  }
  @PostMapping('text') text(@Body() text: string) {
    return { text }
  }
  @PostMapping('fields')
  fields(@Body('user.age') age: number, @Body('tags', z.array(z.string())) tags: string[]) {
    return { age, tags }
  }
  @PostMapping('hub') hub(@Query('hub.mode') mode: string, @Body('user.age') age: number) {
    return { mode, age }
  }
  @PostMapping('lists') lists(@Query() tag: string[], @Body('color') colors: string[] = []) {
    return { tag, colors }
  }
  @GetMapping('list') list(
    @Query() page: number = 1,
    @Query('sort', ['asc', 'desc']) sort = 'asc',
  ) {
    return { page, sort }
  }
}

it('gives the output of body and query schemas', async () => {
  const { json } = await serve({ classes: [Input] })
  const order = { email: 'a@example.com', items: [{ count: 2 }] }
  expect(await json('/orders?page=3', postJson({ ...order, admin: true }))).toEqual({
    order,
    search: { page: 3 },
  })
  expect(await json('/manual?page=4', postJson({}))).toEqual({ page: 4 })
  expect(await json('/whole?a=1', postJson([1]))).toEqual({ body: [1], query: { a: '1' } })
})

it("answers 422 with each field's messages, and logs nothing", async () => {
  const { send, json, logged } = await serve({ classes: [Input] })
  const response = await send('/orders', postJson({ email: 'x', items: [{ count: 0 }] }))
  expect(response.status).toBe(422)
  expect(await response.json()).toEqual({
    status: 422,
    code: 'TENON_VALIDATION_FAILED',
    message: 'The input is not valid',
    errors: { email: [expect.any(String)], 'items.0.count': ['Too few'] },
  })
  expect(Object.keys((await json('/orders', { method: 'POST' })).errors)).toEqual([
    'email',
    'items',
  ])
  expect((await json('/orders', postJson(null))).status).toBe(422)
  expect((await json('/manual', postJson({ page: 'x' }))).status).toBe(422)
  expect(logged()).toEqual([])
})

it('gives a text body to a string, and nothing else', async () => {
  const { json, status } = await serve({ classes: [Input] })
  expect(await json('/text', { method: 'POST', body: 'plain' })).toEqual({ text: 'plain' })
  expect(await status('/text', postJson({ text: 'a' }))).toBe(422)
})

it('never lets the query stand in for the body', async () => {
  const { status } = await serve({ classes: [Input] })
  expect(await status('/names?name=ada', postJson({}))).toBe(422)
})

it('waits for an async schema, then fills the other parameters', async () => {
  const { json } = await serve({ classes: [Input] })
  expect(await json('/names?tag=t', postJson({ name: 'ada' }))).toEqual({
    body: { name: 'ada' },
    tag: 't',
  })
  expect((await json('/names', postJson({ name: 'root' }))).errors).toEqual({ name: ['Taken'] })
})

it('converts single fields, from JSON and from forms alike', async () => {
  const { json } = await serve({ classes: [Input] })
  const expected = { age: 30, tags: ['a'] }
  const form = { method: 'POST', body: new URLSearchParams('user[age]=30&tags[]=a') }
  expect(await json('/fields', postJson({ user: { age: 30 }, tags: ['a'] }))).toEqual(expected)
  expect(await json('/fields', form)).toEqual(expected)
  expect(await json('/list')).toEqual({ page: 1, sort: 'asc' })
  expect(await json('/list?page=2&sort=desc')).toEqual({ page: 2, sort: 'desc' })
})

it('finds a field whose name holds dots, as request.input() does', async () => {
  const { json } = await serve({ classes: [Input] })
  const form = { method: 'POST', body: new URLSearchParams('user.age=30') }
  expect(await json('/hub?hub.mode=subscribe', form)).toEqual({ mode: 'subscribe', age: 30 })
})

it('gives a list to a list, however often its field was sent', async () => {
  const { json } = await serve({ classes: [Input] })
  const form = { method: 'POST', body: new URLSearchParams('color=red') }
  expect(await json('/lists?tag=a', form)).toEqual({ tag: ['a'], colors: ['red'] })
  expect(await json('/lists?tag=a&tag=b', postJson({}))).toEqual({ tag: ['a', 'b'], colors: [] })
  expect((await json('/lists?tag[x]=a', form)).errors).toEqual({ tag: ['Must be a list'] })
})

it('names the single field that does not fit', async () => {
  const { json } = await serve({ classes: [Input] })
  const errors = async (path: string, init?: RequestInit) => (await json(path, init)).errors
  expect(await errors('/list?page=')).toEqual({ page: ['Must be a number'] })
  expect(await errors('/list?page[]=1')).toEqual({ page: ['Must be a number'] })
  expect(await errors('/list?sort=up')).toEqual({ sort: ['Must be one of asc, desc'] })
  expect(await errors('/names?tag[a]=1', postJson({ name: 'a' }))).toEqual({
    tag: ['Must be text'],
  })
  expect(await errors('/fields', postJson({ tags: [1] }))).toEqual({
    'tags.0': [expect.any(String)],
  })
})

it('stops the boot for a schema that is none, or that is still undefined', async () => {
  @Controller('/')
  class Wrong {
    @PostMapping('a') a(@Body({ name: String } as never) _body: object) {}
    @PostMapping('b') b(@Body(undefined as never) _body: object) {}
    @PostMapping('c') c(@Query('page', undefined) _page: object) {}
  }
  const problems = await problemsOf({ classes: [Wrong] })
  expect(problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(/Wrong.a[^]*Standard Schema/),
    expect.stringMatching(/Wrong.b[^]*undefined/),
    expect.stringMatching(/Wrong.c[^]*undefined/),
  ])
})
