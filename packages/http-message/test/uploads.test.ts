import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { HttpRequest, readBody } from '@tenonjs/http-message'
import fc from 'fast-check'
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest'

const GIF = Buffer.from('R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==', 'base64')
const TYPE = 'multipart/form-data; boundary=B'

let folder: string
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'tenon-uploads-'))
  vi.stubEnv('TMPDIR', folder)
})
afterEach(() => {
  vi.unstubAllEnvs()
  rmSync(folder, { recursive: true })
})

const part = (disposition: string, content: string | Buffer, more = '') =>
  Buffer.concat([
    Buffer.from(`--B\r\nContent-Disposition: form-data; ${disposition}\r\n${more}\r\n`),
    Buffer.from(content),
    Buffer.from('\r\n'),
  ])
const form = (...parts: Buffer[]) => Buffer.concat([...parts, Buffer.from('--B--\r\n')])

async function receive(bytes: Buffer, { limits = {}, size = 65_536, type = TYPE } = {}) {
  const chunks = []
  for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size))
  const parsed = await readBody(Readable.from(chunks), { 'content-type': type }, limits)
  return Object.assign(new HttpRequest(parsed), { cleanUp: parsed.cleanUp! })
}

it('nests fields and files, and judges a file by its content', async () => {
  const request = await receive(
    form(
      part('name="seat[7]"', 'é'),
      part('name="old"', Buffer.from([0xe9]), 'Content-Type: text/plain; charset=iso-8859-1\r\n'),
      part('name="me[photo]"; filename="C:\\x\\фото.exe"', GIF, 'Content-Type: text/html\r\n'),
      part(`name="docs[]"; filename*=UTF-8''..%2F%C3%A9.txt`, 'one'),
      part('name="docs[]"; filename="empty %22x%22.png"', ''),
      part('name="unused"; filename=""', ''),
    ),
  )
  expect(request.all()).toEqual({ seat: { 7: 'é' }, old: 'é' })
  expect(request.file('me.photo')).toMatchObject({
    clientFilename: 'фото.exe',
    clientMediaType: 'text/html',
    extension: 'gif',
    mediaType: 'image/gif',
    size: GIF.length,
  })
  expect(request.files('docs')).toMatchObject([
    { clientFilename: 'é.txt', size: 3, extension: undefined },
    { clientFilename: 'empty "x".png', size: 0, extension: undefined },
  ])
  expect([request.hasFile('docs'), request.hasFile('unused')]).toEqual([true, false])
  expect(request.files().map((file) => file.isValid())).toEqual([true, true, true])
  await request.cleanUp()
  expect(readdirSync(folder)).toEqual([])
  expect(request.file('docs')!.isValid()).toBe(false)
})

it('gives the same bytes however the body is split', async () => {
  const content = fc
    .array(fc.constantFrom('\r', '\n', '-', '\r\n--', 'x', 'é'))
    .map((pieces) => pieces.join(''))
  await fc.assert(
    fc.asyncProperty(content, content, fc.integer({ min: 1, max: 150 }), async (a, b, size) => {
      const parts = [part('name=a', a), part('name=f; filename=f', b), part('name=b', b)]
      const request = await receive(form(...parts), { size })
      expect(request.all()).toEqual({ a, b })
      expect(readFileSync(request.file('f')!.path, 'utf8')).toBe(b)
    }),
    { seed: 1, numRuns: 200 },
  )
})

it('refuses a body that stops at any point, and leaves no file', async () => {
  const whole = form(part('name=f; filename=f', 'abc'), part('name=a', '1'))
  for (let length = 1; length < whole.length - 2; length++) {
    await expect(receive(whole.subarray(0, length))).rejects.toMatchObject({ status: 400 })
  }
  expect(readdirSync(folder)).toEqual([])
})

const file = (size: number) => part('name="f[]"; filename=f', Buffer.alloc(size))

it.each([
  ['limits.uploads', form(file(60), file(41)), { limits: { uploads: 100 } }],
  ['limits.body', form(file(1), part('name=a', 'x'.repeat(50))), { limits: { body: 20 } }],
  ['limits.fields', form(file(1), file(1), part('name=a', '')), { limits: { fields: 2 } }],
  ['limits.formDepth', form(file(1), part('name="a[b][c]"', '')), { limits: { formDepth: 1 } }],
  ['not allowed', form(part('name="__proto__[x]"; filename=f', '1')), {}],
  ['no name', form(file(1), part('filename=f', '1')), {}],
  ['8192 bytes', form(part(`name=${'a'.repeat(9000)}`, '1')), {}],
  ['incomplete', form(Buffer.from('--B\r\nContent-Disposition: form-data; name=a\r\n')), {}],
  ['boundary', form(file(1)), { type: 'multipart/form-data' }],
])('refuses with %s', async (summary, bytes, options) => {
  await expect(receive(bytes, options)).rejects.toThrow(summary)
  expect(readdirSync(folder)).toEqual([])
})

it('takes uploads of exactly the limit, and a form with no parts', async () => {
  const request = await receive(form(file(600_000), file(400_000)), { limits: { uploads: 1e6 } })
  expect(request.files('f').map((it) => statSync(it.path).size)).toEqual([600_000, 400_000])
  expect((await receive(form())).all()).toEqual({})
})

it('reports a folder that it cannot write to', async () => {
  vi.stubEnv('TMPDIR', join(folder, 'missing'))
  await expect(receive(form(file(1)))).rejects.toThrow('TENON_UPLOAD_FAILED')
})

it('moves a file once, and can try again after a failure', async () => {
  const request = await receive(form(part('name=f; filename=f', 'abc')))
  const upload = request.file('f')!
  await expect(upload.moveTo(folder)).rejects.toThrow('TENON_UPLOAD_MOVE_FAILED')
  expect(upload.isMoved()).toBe(false)
  await upload.moveTo(join(folder, 'new/kept'))
  await request.cleanUp()
  expect([upload.isMoved(), readFileSync(upload.path, 'utf8')]).toEqual([true, 'abc'])
  await expect(upload.moveTo(join(folder, 'again'))).rejects.toThrow('TENON_UPLOAD_MOVED')
})

it('moves a file to another file system', async ({ skip }) => {
  skip(!existsSync('/dev/shm') || statSync('/dev/shm').dev === statSync(folder).dev, 'none here')
  const other = mkdtempSync('/dev/shm/tenon-')
  onTestFinished(() => rmSync(other, { recursive: true }))
  const upload = (await receive(form(part('name=f; filename=f', 'abc')))).file('f')!
  const before = upload.path
  await upload.moveTo(join(other, 'kept'))
  expect([readdirSync(other), upload.isValid(), existsSync(before)]).toEqual([
    ['kept'],
    true,
    false,
  ])
})

const CSV = 'weight,height\n70,180\n'
const utf16 = (text: string) => Buffer.from(text, 'utf16le')

it.each([
  ...['BMI,', 'MZ,', 'ID3,', 'GIFT,', 'solid state,', 'MP+,', 'FORM,'].map((start) => [
    start,
    start + CSV,
  ]),
  ['a UTF-8 mark', `\uFEFFBMI,${CSV}`],
  ['Windows-1252', Buffer.from(`BMI,caf\xe9,${CSV}`, 'latin1')],
  ['UTF-16LE', utf16(`\uFEFF名前,${CSV}`)],
  ['UTF-16BE', utf16(`\uFEFFBMI,${CSV}`).swap16()],
  ['UTF-16 without a mark', utf16('G,'.repeat(400))],
])('gives text with %s no binary type', async (_, content) => {
  const request = await receive(form(part('name=f; filename=a.csv', content)))
  expect(request.file('f')).toMatchObject({ extension: undefined, mediaType: undefined })
})

it.each([
  [
    'bmp',
    Buffer.concat([
      Buffer.from('BM'),
      Buffer.from([58, 0, 0, 0, 0, 0, 0, 0, 54, 0, 0, 0, 40]),
      Buffer.alloc(43),
    ]),
  ],
  ['mp3', Buffer.concat([Buffer.from([0xff, 0xfb, 0x90]), Buffer.alloc(400)])],
  ['pdf', '%PDF-1.4\n1 0 obj\n'],
  ['xml', '<?xml version="1.0"?><a/>'],
  ['stl', 'solid cube\n facet normal 0 0 1\n'],
])('still knows %s', async (extension, content) => {
  expect((await receive(form(part('name=f; filename=f', content)))).file('f')).toMatchObject({
    extension,
  })
})

const encoded = (name: string) => `Content-Transfer-Encoding: ${name}\r\n`

it('decodes base64 and quoted-printable parts, however the body is split', async () => {
  const escape = (byte: number) => `=${byte.toString(16).padStart(2, '0')}`
  await fc.assert(
    fc.asyncProperty(
      fc.uint8Array({ maxLength: 60 }),
      fc.integer({ min: 1, max: 40 }),
      async (bytes, size) => {
        const base64 = Buffer.from(bytes).toString('base64').replace(/.{10}/g, '$&\r\n')
        const quoted = Array.from(bytes, escape).join('').replace(/.{9}/g, '$&=\r\n')
        const body = form(
          part('name=f[]; filename=f', base64, encoded('BASE64')),
          part('name=f[]; filename=f', quoted, encoded('quoted-printable')),
          part('name=a', 'caf=C3=A9 = 5%41', encoded('quoted-printable')),
          part('name=b', 'Y2Fmw6k', encoded('base64')),
          part('name=c', 'a=20', encoded('8bit')),
        )
        const request = await receive(body, { size })
        expect(request.all()).toEqual({ a: 'café = 5%41', b: 'café', c: 'a=20' })
        const stored = request.files('f').map((it) => [it.size, [...readFileSync(it.path)]])
        expect(stored).toEqual(Array(2).fill([bytes.length, [...bytes]]))
      },
    ),
    { seed: 2, numRuns: 30 },
  )
})

const latin1 = (bytes: Buffer) => Buffer.from(bytes.toString(), 'latin1')

it.each([
  ['part "a" is not valid base64', form(part('name=a; filename=f', 'ab*d', encoded('base64')))],
  ['part "a" is not valid base64', form(part('name=a', 'abcde', encoded('base64')))],
  ['part "a" is not valid base64', form(part('name=a', 'YQ==YQ==', encoded('base64')))],
  [
    'part "a" has the transfer encoding "x-uuencode"',
    form(part('name=a', '', encoded('x-uuencode'))),
  ],
  [
    'file name of the part "cv" is not valid UTF-8',
    latin1(form(part('name=cv; filename="é.txt"', '1'))),
  ],
  [
    'file name of the part "cv" is not valid UTF-8',
    form(part("name=cv; filename*=UTF-8''%E9", '1')),
  ],
  ['part "city" is not valid UTF-8', latin1(form(part('name=city', 'é')))],
])('says that the %s', async (message, bytes) => {
  await expect(receive(bytes)).rejects.toThrow(message)
  expect(readdirSync(folder)).toEqual([])
})

it.each([
  form(part("name=f; filename*=ISO-8859-1'fr'caf%E9%20%E0.txt", '1')),
  latin1(form(part(`name=f; filename="é"; filename*=utf-8''caf%C3%A9%20%C3%A0.txt`, '1'))),
  form(part('name=f; filename="=?utf-8?B?Y2Fmw6k=?= =?iso-8859-1?Q?_=E0.txt?="', '1')),
  latin1(form(part('name=f; filename="café à.txt"', '1'), part('name=_charset_', 'windows-1252'))),
])('reads a file name in the charset that it declares: %#', async (bytes) => {
  expect((await receive(bytes)).file('f')!.clientFilename).toBe('café à.txt')
})

it('takes part headers named like the members of an object', async () => {
  const headers = 'constructor: a\r\n__proto__: b\r\ntoString: c\r\n'
  expect((await receive(form(part('name=a', '1', headers)))).all()).toEqual({ a: '1' })
})

it('refuses a Content-Length over the limits without reading the body', async () => {
  const source = new Readable()
  const headers = { 'content-type': TYPE, 'content-length': '30000000' }
  await expect(readBody(source, headers)).rejects.toThrow('limits.uploads')
  expect(source.readableFlowing).toBe(null)
})

it('passes a multipart body on to a WHATWG Request, under the names that were sent', async () => {
  const body = form(
    part('name="tag[]"', 'é\n'),
    part('name=f; filename="a %22b%22.gif"', GIF, 'Content-Type: image/gif\r\n'),
  )
  const parsed = await readBody(Readable.from([body]), { 'content-type': TYPE })
  const data = await new HttpRequest({ method: 'POST', ...parsed }).toWebRequest().formData()
  const upload = data.get('f') as File
  expect([data.get('tag[]'), upload.name, upload.type]).toEqual(['é\n', 'a "b".gif', 'image/gif'])
  expect(Buffer.from(await upload.arrayBuffer())).toEqual(GIF)
})
