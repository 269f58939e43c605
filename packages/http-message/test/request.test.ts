import { Context } from '@tenonjs/context'
import { token } from '@tenonjs/contracts'
import { HttpRequest, request, UploadedFile, validateInput } from '@tenonjs/http-message'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'

const at = (url: string, options = {}) => new HttpRequest({ url, ...options })
const query = (text: string, limits?: object) => at(`/?${text}`, { limits }).query()

describe('the URL', () => {
  it('is given in parts', () => {
    const one = at('/foo/bar/?baz=1', { method: 'post', headers: { Host: 'shop.test:81' } })
    expect([one.path(), one.pathname, one.queryString]).toEqual(['foo/bar', '/foo/bar/', 'baz=1'])
    expect(one.url()).toBe('http://shop.test:81/foo/bar/')
    expect(one.fullUrl()).toBe('http://shop.test:81/foo/bar/?baz=1')
    expect([one.method, one.isMethod('Post'), one.isMethod('get')]).toEqual(['POST', true, false])
    expect(new HttpRequest().path()).toBe('/')
  })

  it('may be absolute, and a double slash is still a path', () => {
    expect(at('https://a.test?x=1').fullUrl()).toBe('https://a.test/?x=1')
    expect(at('//a.test/x').url()).toBe('http://localhost//a.test/x')
  })

  it.each([
    ['/user/7', 'user/*', true],
    ['/user/7', '/user/*', true],
    ['/user/', 'user/*', true],
    ['/%75ser/7', 'user/*', true],
    ['/users', 'user/*', false],
    ['/', '/', true],
    ['/%zz', 'user', false],
  ])('%s against %s is %s', (url, pattern, expected) => {
    expect(at(url).is('other', pattern)).toBe(expected)
  })
})

describe('field names', () => {
  it.each([
    ['a=1&b=x+y%2B&c&d=%D0%B0&e=100%', { a: '1', b: 'x y+', c: '', d: 'а', e: '100%' }],
    ['a=1&a=2&a=3', { a: ['1', '2', '3'] }],
    ['a[]=1&a%5B%5D=2', { a: ['1', '2'] }],
    ['a[1]=y&a[0]=x&a[]=z', { a: ['x', 'y', 'z'] }],
    ['seat[7]=a&seat[9]=b', { seat: { 7: 'a', 9: 'b' } }],
    ['a[0]=x&a[2]=y', { a: { 0: 'x', 2: 'y' } }],
    ['a[00]=x&a[99999999999999999999]=y', { a: { '00': 'x', '99999999999999999999': 'y' } }],
    ['a[0][n]=x&a[0][m]=y&a[1][n]=z', { a: [{ n: 'x', m: 'y' }, { n: 'z' }] }],
    ['a[b=1&[c]=2&d]=3&0=4', { 'a[b': '1', '[c]': '2', 'd]': '3', 0: '4' }],
  ])('%s', (text, expected) => expect(query(text)).toStrictEqual(expected))

  it('keeps a list of 1,000 a list, and refuses one more', () => {
    expect(query('a[]=1&'.repeat(1000)).a).toHaveLength(1000)
    expect(() => query('a[]=1&'.repeat(1001))).toThrow('1000 fields (limits.fields)')
  })

  it('limits depth', () => {
    expect(query('a[b][c]=1', { formDepth: 2 })).toEqual({ a: { b: { c: '1' } } })
    expect(() => query(`a${'[b]'.repeat(11)}=1`)).toThrow('10 levels (limits.formDepth)')
  })

  it.each([
    '__proto__[x]=1',
    'a[__proto__]=1',
    'constructor[prototype][x]=1',
    'a=1&a[b]=2',
    'a[b]=2&a=1',
    'a=%E9',
  ])('refuses %s, but only when the query is read', (text) => {
    const one = at(`/?${text}`)
    expect(() => one.query()).toThrow(expect.objectContaining({ status: 400 }))
  })

  it('reads what URLSearchParams writes', () => {
    const fields = fc.dictionary(
      fc.stringMatching(/^[a-zé .&=]+$/),
      fc.string({ unit: 'binary' }),
      {
        noNullPrototype: true,
      },
    )
    fc.assert(
      fc.property(fields, (it) => {
        expect(query(String(new URLSearchParams(it)))).toEqual(it)
      }),
      { seed: 1 },
    )
  })

  it('parses or refuses any text', () => {
    const pieces = fc.constantFrom(...'a[]=&%0'.split(''), '__proto__', 'constructor', 'toString')
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 30, size: 'max' }), (parts) => {
        try {
          query(parts.join(''))
        } catch (error) {
          expect(error).toMatchObject({ status: 400 })
        }
        expect(Object.keys(Object.prototype)).toEqual([])
      }),
      { seed: 1, numRuns: 1000 },
    )
  })
})

describe('input', () => {
  const body = { name: 'body', none: null, products: [{ name: 'a', id: 1 }, { name: 'b' }] }
  const one = at('/?name=query&page=2&utm.source=x', { body })

  it('prefers the body, and follows dots and stars', () => {
    expect(one.all()).toEqual({ ...body, page: '2', 'utm.source': 'x' })
    expect([one.input('name'), one.query('name')]).toEqual(['body', 'query'])
    expect(one.input('products.1.name')).toBe('b')
    expect(one.input('products.*.name')).toEqual(['a', 'b'])
    expect(one.input('utm.source')).toBe('x')
    expect(one.inputs(['page', 'size'], { size: 9 })).toEqual({ page: '2', size: 9 })
    expect(at('/', { body: [{ id: 4 }] }).input('0.id')).toBe(4)
    expect(at('/', { body: 'text' }).all()).toEqual({})
  })

  it('falls back only for what is absent', () => {
    expect([one.input('none', 1), one.input('gone', 1), one.query('gone', 1)]).toEqual([null, 1, 1])
    expect([one.has(['name', 'none']), one.has(['name', 'gone'])]).toEqual([true, false])
    expect([one.has('products.*.name'), one.has('products.*.id')]).toEqual([true, false])
  })

  it('never finds inherited members', () => {
    for (const read of ['input', 'query', 'route', 'header', 'cookie', 'file'] as const) {
      expect(one[read]('constructor')).toBeUndefined()
    }
  })

  it('gives parameters, headers and cookies', () => {
    const headers = { 'X-A': ['1', '2'], cookie: 'a=x%20y; b=%zz' }
    const other = at('/', { params: { id: '7' }, headers })
    expect([other.route('id'), other.route('name', 'world')]).toEqual(['7', 'world'])
    expect([other.header('x-a'), other.header('gone', 0)]).toEqual(['1, 2', 0])
    expect([other.cookie('a'), other.cookie('b'), other.cookie('c', 0)]).toEqual(['x y', '%zz', 0])
  })
})

it('copies on each change, and keeps earlier changes', () => {
  const User = token<string>('User')
  const first = at('/?a=1', { body: { b: 1 }, headers: { cookie: 'c=1' } })
  expect(first.cookie('c')).toBe('1')
  const last = first
    .withAttribute(User, 'Ada')
    .withHeader('Cookie', 'c=2')
    .withBody({ b: 2 })
    .withQuery({ a: '2' })
    .withAttribute('n', 0)
  expect([last.attribute(User), last.attribute('n', 1), last.cookie('c')]).toEqual(['Ada', 0, '2'])
  expect(last.withAttribute('n', undefined).attribute('n', 1)).toBeUndefined()
  expect([first.attribute(User), first.cookie('c')]).toEqual([undefined, '1'])
  expect([first.all(), last.all()]).toEqual([
    { a: '1', b: 1 },
    { a: '2', b: 2 },
  ])
})

describe('validation', () => {
  it('gives the output, or the messages of each field', async () => {
    const schema = z.object({
      page: z.coerce.number(),
      tags: z.array(z.string().min(2, 'short').regex(/\d/, 'no digit')),
    })
    const check = (tags: string[]) => at('/?page=2', { body: { tags } }).validate(schema)
    expect(await check(['a1'])).toEqual({ page: 2, tags: ['a1'] })
    await expect(check(['a1', 'b'])).rejects.toMatchObject({
      status: 422,
      errors: { 'tags.1': ['short', 'no digit'] },
    })
  })

  it('sees uploads beside their fields, and a JSON list alone', async () => {
    const photo = new UploadedFile({ path: '/none', size: 1 })
    const form = at('/', { body: { rows: [{ n: 'a' }] }, files: { rows: { 1: { photo } } } })
    expect(await form.validate(z.any())).toEqual({ rows: [{ n: 'a' }, { photo }] })
    expect(await at('/?a=1', { body: [1] }).validate(z.array(z.number()))).toEqual([1])
  })

  it('is asynchronous only if the schema is', async () => {
    expect(validateInput(z.string(), 'a')).toBe('a')
    const slow = z.string().refine(async () => false, 'taken')
    await expect(validateInput(slow, 'a')).rejects.toMatchObject({ errors: { '': ['taken'] } })
  })
})

it('request() gives the request of the context', async () => {
  const one = at('/')
  expect(await Context.with(HttpRequest, one, request)).toBe(one)
  expect(request).toThrow('TENON_NO_REQUEST')
})

it.each([
  ['/admin#x', ''],
  ['/admin#x?a=1', ''],
  ['/admin?a=1#x', 'a=1'],
  ['http://shop.test/admin?a=?#x', 'a=?'],
])('leaves the fragment out of %s, as the router does', (url, queryString) => {
  const request = new HttpRequest({ url })
  expect([request.pathname, request.queryString]).toEqual(['/admin', queryString])
  expect(request.is('admin')).toBe(true)
})

it('names the field of a query that is not UTF-8, and reads UTF-8 that was not escaped', () => {
  const query = (text: string) => new HttpRequest({ url: `/?${text}` }).query()
  expect(() => query('a=caf%E9')).toThrow(/query field "a" is not valid UTF-8. Percent-encode/)
  expect(query(`a=${Buffer.from('café').toString('latin1')}`)).toEqual({ a: 'café' })
  expect(query('a=café&b=名')).toEqual({ a: 'café', b: '名' })
})
