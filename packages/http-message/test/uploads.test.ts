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
