import { PassThrough, Readable } from 'node:stream'
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib'
import { readBody } from '@tenonjs/http-message'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'

const JSON_TYPE = 'application/json'
const FORM = 'application/x-www-form-urlencoded'

const read = (type: string, bytes: string | Buffer, headers = {}, limits = {}) =>
  readBody(Readable.from([Buffer.from(bytes)]), { 'content-type': type, ...headers }, limits)
const latin1 = (text: string) => Buffer.from(text, 'latin1')
const utf16 = (text: string) => Buffer.from(text, 'utf16le')

it.each([
  ['JSON', JSON_TYPE, '{"a":"é"}', { a: 'é' }],
  ['+json', 'Application/Vnd.Api+JSON; x=y', '[1]', [1]],
  ['no JSON', JSON_TYPE, '', undefined],
  ['blank JSON', JSON_TYPE, ' \r\n', undefined],
  ['a BOM', JSON_TYPE, '\uFEFF{"a":"é"}', { a: 'é' }],
  ['UTF-16 with a BOM', `${JSON_TYPE}; charset=utf-8`, utf16('\uFEFF"é"'), 'é'],
  ['big-endian UTF-16', JSON_TYPE, utf16('\uFEFF"é"').swap16(), 'é'],
  ['unmarked UTF-16', JSON_TYPE, utf16('"é"'), 'é'],
  ['a quoted charset', `${JSON_TYPE};charset="Windows-1252"`, latin1('"\x80\xe9"'), '€é'],
  [
    'harmless keys',
    JSON_TYPE,
    '{"constructor":null,"a":"__proto__"}',
    { constructor: null, a: '__proto__' },
  ],
  ['a form', FORM, '\uFEFFa[b]=é+%C3%A9', { a: { b: 'é é' } }],
  ['a Latin-1 form', `${FORM}; charset=iso-8859-1`, 'name=%E9', { name: 'é' }],
  ['a Shift JIS form', `${FORM}; charset=shift_jis`, 'a=%83e', { a: 'テ' }],
  ['text', 'text/csv; charset=koi8-r', latin1('\xc1'), 'а'],
  ['XML', 'application/atom+xml', '<a/>', '<a/>'],
  ['bytes', 'image/png', latin1('\xff'), latin1('\xff')],
])('reads %s', async (_, type, bytes, expected) => {
  const { body, rawBody } = await read(type, bytes)
  expect(body).toEqual(expected)
  expect(rawBody).toEqual(Buffer.from(bytes))
})

it.each([
  [JSON_TYPE, '{"a":', 400, 'not valid JSON'],
  [JSON_TYPE, latin1('"\xe9"'), 400, 'not valid UTF-8'],
  [JSON_TYPE, '{"a":[{"__proto__":{"x":1}}]}', 400, 'not allowed'],
  [JSON_TYPE, '{"\\u005f_proto__":1}', 400, 'not allowed'],
  [JSON_TYPE, '{"constructor":{"prototype":1}}', 400, 'not allowed'],
  [JSON_TYPE, '['.repeat(129) + ']'.repeat(129), 400, '128 levels (limits.jsonDepth)'],
  [`${FORM}; charset=klingon`, 'a=1', 415, 'klingon'],
  [FORM, 'a=1&'.repeat(1001), 413, 'limits.fields'],
  ['text/plain', 'x'.repeat(1024 ** 2 + 1), 413, '1048576 bytes (limits.body)'],
])('refuses bad %s (%#)', async (type, bytes, status, summary) => {
  await expect(read(type, bytes)).rejects.toMatchObject({
    status,
    summary: expect.stringContaining(summary),
  })
})

it('counts depth exactly, and not inside strings', async () => {
  const depthOf = (value: unknown): number =>
    typeof value === 'object' && value ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0
  const text = fc.constantFrom('[[[[', '\\', '"{{{{', '\\"]]')
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 6 }, text, fc.array(tie('value'), { maxLength: 3 })),
  }))
  await fc.assert(
    fc.asyncProperty(value, async (data) => {
      const result = await read(JSON_TYPE, JSON.stringify(data), {}, { jsonDepth: 3 }).then(
        ({ body }) => body,
        (error) => error.code,
      )
      expect(result).toEqual(depthOf(data) > 3 ? 'TENON_LIMIT_EXCEEDED' : data)
    }),
    { seed: 1 },
  )
})

describe('compression', () => {
  const encoded = (encoding: string, bytes: Buffer) =>
    read(JSON_TYPE, bytes, { 'content-encoding': encoding })

  it.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['br', brotliCompressSync],
  ])('undoes %s, within the limit', async (name, compress) => {
    expect((await encoded(name, compress('[1]'))).body).toEqual([1])
    await expect(encoded(name, compress(Buffer.alloc(2e6)))).rejects.toThrow('limits.body')
    const cut = compress(JSON.stringify([1, 2, 3])).subarray(0, -3)
    await expect(encoded(name, cut)).rejects.toMatchObject({ status: 400 })
  })

  it('refuses an unknown encoding', async () => {
    await expect(encoded('lzma', Buffer.from('1'))).rejects.toMatchObject({ status: 415 })
  })
})

it('gives up on a body that stalls or breaks off', async () => {
  await expect(readBody(new PassThrough(), {}, { requestTimeout: '5ms' })).rejects.toMatchObject({
    status: 408,
  })
  const source = new PassThrough()
  const reading = readBody(source, {})
  source.destroy()
  await expect(reading).rejects.toThrow('cut short')
})

it('reads a form in the charset that its _charset_ field names, or else names the field', async () => {
  const headers = { 'content-type': 'application/x-www-form-urlencoded' }
  const form = (text: string) => readBody(Readable.from([Buffer.from(text)]), headers)
  expect((await form('a=caf%E9&_charset_=windows-1252')).body).toMatchObject({ a: 'café' })
  await expect(form('a=caf%E9')).rejects.toThrow('form field "a" is not valid UTF-8')
})
