import { launchBrowser } from '@tenonjs-internal/test-support/browser'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { getIntrospectionQuery } from 'graphql'
import { auditServer } from 'graphql-http'
import { expect, it } from 'vitest'

const BLOG = `import { Arg, Field, Input, loader, Mutation, Query, ResolveField, Type } from '@tenonjs/graphql'
import { HttpError } from '@tenonjs/http-message'
import { GraphQLInt } from 'graphql'

@Type() export class Author {
  @Field(() => GraphQLInt) id!: number
  @Field() greet(word: string = 'Hi'): string { return word + ' ' + this.id }
  secret = 'hidden'
}
@Input() export class Draft {
  @Field() title!: string
  @Field(() => Date, { nullable: true }) at?: Date
}
export class Blog {
  #loads = 0
  readonly #friends = loader(async (ids: readonly number[]) => { this.#loads++; return ids.map((id) => [{ id: id + 1 }]) })
  @Query(() => [Author]) authors(@Arg(() => GraphQLInt) count: number, order: 'up' | 'down' = 'up') {
    return Array.from({ length: count }, (_, id) => ({ id: order === 'up' ? id : -id }))
  }
  @ResolveField(() => Author, () => [Author]) friends(author: Author) { return this.#friends(author.id) }
  @Query() loads(): number { return this.#loads }
  @Query(() => String, { nullable: true }) fail(openly: boolean) { throw openly ? new HttpError(403, 'Not yours') : new Error('secret') }
  @Mutation() post(draft: Draft): string { return draft.title + draft.at?.getUTCFullYear() }
}`

const app = (files: Record<string, string> = { 'app/blog.ts': BLOG }) =>
  tempApp(files, {
    packages: ['cli', 'http-message', 'http-server', 'graphql', 'session'],
    libraries: ['graphql', '@pothos/core'],
    typescript: true,
  })

async function serve(files?: Record<string, string>, env = {}) {
  const url = `${(await serveTenon(app(files).path, env)).url}/graphql`
  const post = (query: string) =>
    fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
    })
  return { url, post, ask: async (query: string): Promise<any> => (await post(query)).json() }
}

it('passes every audit of graphql-http', async () => {
  const results = await auditServer({ url: (await serve()).url })
  expect(results.length).toBeGreaterThan(50)
  expect(results.filter(({ status }) => status !== 'ok').map(({ name }) => name)).toEqual([])
})

it('resolves through services, with one load for five parents in each request', async () => {
  const { ask } = await serve()
  for (const loads of [1, 2]) {
    const { data } = await ask('{ authors(count: 5, order: down) { greet friends { id } } }')
    expect(data.authors[2]).toEqual({ greet: 'Hi -2', friends: [{ id: -1 }] })
    expect(await ask('{ loads }')).toEqual({ data: { loads } })
  }
  expect(await ask('mutation { post(draft: { title: "A", at: "2030-01-01T00:00:00Z" }) }')).toEqual(
    { data: { post: 'A2030' } },
  )
})

it('masks errors, limits operations, and takes a mutation only as JSON', async () => {
  const { ask, url } = await serve()
  const messages = async (query: string) =>
    (await ask(query)).errors?.map(({ message }: any) => message).join()
  expect(await messages('{ a: fail(openly: false) b: fail(openly: true) }')).toBe(
    'Internal server error,Not yours',
  )
  expect(
    await messages(`{ authors(count: 1) ${'{ friends '.repeat(10)} { id } ${'}'.repeat(10)} }`),
  ).toContain('12 levels deep')
  const doubling = Array.from(
    { length: 30 },
    (_, n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`,
  ).join(' ')
  expect(await messages(`{ ...F0 } ${doubling} fragment F30 on Query { loads }`)).toContain(
    'the limit is 1000',
  )
  expect(await messages(`{ ${'loads '.repeat(3000)} }`)).toContain('2000 tokens')
  expect(await messages(getIntrospectionQuery())).toBeUndefined()

  const query = new URLSearchParams({ query: 'mutation { post(draft: { title: "A" }) }' })
  expect([
    (await fetch(`${url}?${query.toString()}`)).status,
    (await fetch(url, { method: 'POST', body: query })).status,
  ]).toEqual([405, 415])
  expect(await (await fetch(url, { headers: { accept: 'text/html' } })).text()).not.toContain(
    '<form>',
  )
})

it("serves a schema from Pothos, behind the route's middleware", async () => {
  const config = (middleware: string) => `import SchemaBuilder from '@pothos/core'
    const builder = new SchemaBuilder<{ Context: { request: { method: string } } }>({})
    builder.queryType({ fields: (t) => ({ method: t.string({ resolve: (_, __, { request }) => request.method }) }) })
    export default { schema: () => builder.toSchema(), middleware: ['${middleware}'] }`
  const { ask, post } = await serve({ 'config/autoload/graphql.ts': config('throttle:1,1m') })
  expect(await ask('{ method }')).toEqual({ data: { method: 'POST' } })
  expect((await post('{ method }')).status).toBe(429)
})

it('prints the schema, and stops the boot for a type that is not known', async () => {
  const { stdout } = await runTenon(app().path, ['graphql:schema'])
  expect(stdout).toContain('authors(count: Int!, order: AuthorsOrder): [Author!]!')
  expect(stdout).not.toContain('secret')
  const broken = app({ 'app/blog.ts': BLOG.replace('@Query(() => [Author])', '@Query()') })
  expect(await runTenon(broken.path, ['start'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Blog.authors is not known'),
  })
})

it('has an explorer in development', async (context) => {
  const page = await (await launchBrowser(context)).newPage()
  await page.goto((await serve(undefined, { NODE_ENV: 'development' })).url)
  await page.fill('[name=query]', 'query ($n: Int!) { authors(count: $n) { greet } }')
  await page.fill('[name=variables]', '{ "n": 1 }')
  await page.click('button')
  await expect
    .poll(() => page.innerText('output'), { timeout: 10_000 })
    .toContain('"greet": "Hi 0"')
}, 60_000)
