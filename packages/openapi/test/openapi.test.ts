import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { launchBrowser } from '@tenonjs-internal/test-support/browser'
import { repoRoot, tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon, startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { describeApp } from '@tenonjs/openapi'
import { checkResponses } from '@tenonjs/openapi/testing'
import { createTestApp } from '@tenonjs/testing'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { SHOP, SHOP_OPTIONS } from './shop.js'

const folder = tempApp(SHOP, { ...SHOP_OPTIONS, keep: true })
let app, document, warnings

beforeAll(async () => {
  app = await createTestApp({ basePath: folder.path })
  ;({ document, warnings } = await describeApp(app.application))
})
afterAll(async () => {
  await app?.close()
  folder.remove()
})

const resolve = (schema) =>
  schema.$ref ? document.components.schemas[schema.$ref.split('/').at(-1)] : schema
const operation = (method, path) => document.paths[path][method]
const sent = (path, status = 200, method = 'get') =>
  resolve(operation(method, path).responses[status].content['application/json'].schema)
const body = (path, type = 'application/json') =>
  resolve(operation('post', path).requestBody.content[type].schema)
const statuses = (method, path) => Object.keys(operation(method, path).responses).join(' ')
const node = (...args) =>
  startProcess(process.execPath, args, folder.path, {
    REDOCLY_TELEMETRY: 'off',
    REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true',
  }).finished

it('describes a page of models as JSON sends it', () => {
  expect(operation('get', '/shop/users')).toMatchObject({
    summary: 'Lists the users.',
    description: 'Newest first.',
    deprecated: true,
    parameters: [
      { name: 'page', schema: { type: 'number', default: 1 } },
      { name: 'sort', schema: { enum: expect.arrayContaining(['name', 'age']) } },
    ],
  })
  expect(statuses('get', '/shop/users')).toBe('200 400 422 500')
  expect(sent('/shop/users').properties.data.items).toEqual({ $ref: '#/components/schemas/User' })
  const { User, Post } = document.components.schemas
  expect(User.required.toSorted()).toEqual(['createdAt', 'id', 'name', 'updatedAt'])
  expect(User.properties).toMatchObject({
    id: { type: 'string' },
    createdAt: { format: 'date-time' },
    posts: { items: { $ref: '#/components/schemas/Post' } },
  })
  expect([User.properties.password, Post.properties.user]).toEqual([
    undefined,
    { $ref: '#/components/schemas/User' },
  ])
  expect(sent('/shop/posts/{post}').properties.data).toEqual({
    type: 'object',
    properties: { id: { type: 'number' }, by: { type: 'string' } },
    required: ['id'],
  })
})

it('describes classes, generics, unions and recursion', () => {
  expect(resolve(sent('/shop/all').properties.items.items).properties).toEqual({
    cents: { type: 'number' },
    at: { type: 'string', format: 'date-time', description: 'When it was priced.' },
  })
  expect(sent('/shop/tree').properties).toMatchObject({
    children: { items: { $ref: '#/components/schemas/Tree' } },
    tags: { type: 'array' },
    pair: {
      prefixItems: [{ type: 'number' }, { type: expect.arrayContaining(['string', 'null']) }],
    },
  })
  expect(operation('get', '/shop/tree/{depth}').parameters).toEqual([
    { name: 'depth', in: 'path', required: true, schema: { type: 'number' } },
  ])
  expect(sent('/shop/arktype').anyOf.map(({ properties }) => Object.keys(properties))).toEqual([
    ['a'],
    ['b'],
  ])
})

it('describes requests from zod, valibot, arktype and uploads', () => {
  const category = body('/shop/categories')
  expect([
    category.required,
    category.properties.since.format,
    resolve(category.properties.children.items),
  ]).toEqual([['name'], 'date-time', category])
  expect(statuses('post', '/shop/categories')).toBe('201 400 413 415 422 500')
  expect(body('/shop/valibot')).toMatchObject({
    required: ['item'],
    properties: { item: { required: ['name'] } },
  })
  expect(
    operation('get', '/shop/arktype').parameters.map(({ name, required }) => [name, required]),
  ).toEqual([
    ['q', true],
    ['lang', undefined],
  ])
  expect(body('/shop/photos', 'multipart/form-data').properties).toEqual({
    title: { type: 'string' },
    photo: { type: 'string', format: 'binary' },
  })
})

it('describes errors from services, catalogues and middleware', () => {
  const buy = operation('post', '/shop/buy/{count}')
  expect([statuses('post', '/shop/buy/{count}'), buy.security]).toEqual([
    '200 401 404 409 410 429 500',
    [{ bearer: [] }],
  ])
  expect([buy.responses[409].description, buy.responses[410].description]).toEqual([
    '1001: Only {left} left',
    'No longer sold',
  ])
  expect(sent('/shop/buy/{count}', 409, 'post').properties.code).toEqual({ enum: [1001] })
  expect(statuses('delete', '/shop/cart')).toBe('204 423 500')
})

it('describes closures, however they are made', () => {
  expect(operation('get', '/hello/{name}')).toMatchObject({
    summary: 'Says hello.',
    parameters: [{ schema: { pattern: expect.stringContaining('[a-z]+') } }, { name: 'loud' }],
  })
  expect([body('/v1/notes').required, sent('/v1/notes', 200, 'post')]).toEqual([
    ['text'],
    { type: 'number' },
  ])
  expect(['/v1/one', '/v1/text'].map((path) => sent(path).properties.value.type)).toEqual([
    'number',
    'string',
  ])
  expect([statuses('post', '/take'), statuses('get', '/old')]).toEqual([
    '200 409 410 500',
    '302 500',
  ])
})

it('takes overrides, and warns of what it cannot describe', () => {
  expect([
    operation('get', '/shop/told').summary,
    statuses('get', '/shop/told'),
    document.paths['/shop/hidden'],
  ]).toEqual(['Told', '200', undefined])
  expect(warnings).toEqual([expect.stringMatching(/^GET \/shop\/vague: .*plain HttpResponse/)])
})

it('checks responses against the document', async () => {
  await checkResponses(app)
  for (const path of [
    '/shop/all',
    '/shop/tree/2',
    '/shop/tree/x',
    '/shop/arktype',
    '/hello/you',
    '/nowhere',
  ])
    await app.get(path)
  expect((await app.client().post('/shop/buy/5')).json()).toEqual({
    status: 409,
    code: 1001,
    message: 'Only 2 left',
  })
  await expect(app.client().get('/shop/lie')).rejects.toThrow(
    /GET \/shop\/lie[^]*additional properties password/,
  )
})

it('writes a document that Redocly accepts, and notices when it is out of date', async () => {
  expect((await runTenon(folder.path, ['openapi:generate', '--check'])).code).toBe(1)
  expect((await runTenon(folder.path, ['openapi:generate'])).stderr).toContain('/shop/vague')
  folder.write({ 'openapi.json': JSON.parse(folder.read('openapi.json')) })
  expect((await runTenon(folder.path, ['openapi:generate', '--check'])).code).toBe(0)
  const { code, stdout, stderr } = await node(
    join(import.meta.dirname, '../node_modules/@redocly/cli/bin/cli.js'),
    'lint',
    '--extends=spec',
    'openapi.json',
  )
  expect(code, stdout + stderr).toBe(0)
})

it('writes client types that refuse a wrong call, and narrow errors by status', async () => {
  await runTenon(folder.path, ['openapi:client', '--out', 'client/api.ts'])
  folder.write({
    'client/tsconfig.json': {
      compilerOptions: {
        strict: true,
        noEmit: true,
        module: 'nodenext',
        target: 'es2023',
        types: [],
      },
    },
    'client/use.ts': `import createClient from 'openapi-fetch'
      import type { paths } from './api.js'
      const client = createClient<paths>()
      const users = await client.GET('/shop/users', { params: { query: { sort: 'age' } } })
      export const title: 'draft' | 'live' | undefined = users.data?.data[0]?.posts?.[0]?.state
      const { error } = await client.POST('/shop/buy/{count}', { params: { path: { count: 3 } } })
      export const code: 1001 | undefined = error?.status === 409 ? error.code : undefined
      await client.POST('/shop/categories', { body: { name: 'a', children: [{ name: 'b' }] } })
      // @ts-expect-error no such path
      await client.GET('/shop/user')
      // @ts-expect-error the count is a number
      await client.POST('/shop/buy/{count}', { params: { path: { count: 'x' } } })
      // @ts-expect-error the name is required
      await client.POST('/shop/categories', { body: { rank: 1 } })
      // @ts-expect-error only a 422 has errors
      export const errors = error?.errors`,
  })
  expect(
    await node(join(repoRoot, 'node_modules/typescript/bin/tsc'), '-p', 'client'),
  ).toMatchObject({ code: 0, stdout: '' })
})

it('serves /docs with no compiler and no network, and in production only on request', async (context) => {
  rmSync(join(folder.path, 'node_modules/typescript'))
  expect((await fetch(`${(await serveTenon(folder.path)).url}/openapi.json`)).status).toBe(404)
  const { url } = await serveTenon(folder.path, { OPENAPI_ENABLED: 'true' })
  const page = await (await launchBrowser(context)).newPage()
  const requested = []
  page.on('request', (request) => requested.push(request.url()))
  await page.goto(`${url}/docs`)
  await page.getByText('Says hello.').click()
  await page.getByRole('button', { name: 'Try it out' }).click()
  await page.getByPlaceholder('name').fill('ada')
  await page.getByRole('button', { name: 'Execute' }).click()
  await page.locator('.live-responses-table').getByText('"ada"').waitFor()
  expect(requested.filter((one) => !one.startsWith(url) && !one.startsWith('data:'))).toEqual([])
})
