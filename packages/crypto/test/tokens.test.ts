import { inspect } from 'node:util'
import { AppKeys, Encrypter, generateKey, SecureCookies, Signer, UrlSigner } from '@tenonjs/crypto'
import { HttpRequest, HttpResponse } from '@tenonjs/http-message'
import { afterEach, describe, expect, it, vi } from 'vitest'
import samples from './samples/v1.json' with { type: 'json' }

const { key } = samples
const rotated = new AppKeys(generateKey(), [generateKey(), key])
const later = (ms: number) => vi.setSystemTime(Date.now() + ms)
afterEach(() => void vi.useRealTimers())

it.each([[undefined], [''], ['x'.repeat(31)], [key, ['short-secret']], [key, Array(17).fill(key)]])(
  'refuses unusable keys without showing them: %#',
  (current, previous?) => {
    expect(() => new AppKeys(current, previous)).toThrow(/^TENON_INVALID_KEY(?![^]*(xxx|short-))/)
  },
)

it('keeps keys out of what a logger prints', () => {
  expect(inspect([rotated, new Encrypter(key)], { showHidden: true })).not.toMatch(
    /[\da-f]{32}|Buffer/,
  )
})

describe.each([
  [
    'encrypted',
    (keys, one = new Encrypter(keys)) => ({
      write: one.encrypt.bind(one),
      read: one.tryDecrypt.bind(one),
    }),
  ],
  [
    'signed',
    (keys, one = new Signer(keys)) => ({ write: one.sign.bind(one), read: one.unsign.bind(one) }),
  ],
] as const)('%s values', (kind, make) => {
  const { write, read } = make(key)

  it.each([null, false, 0, '', '报告\ud800', [1, { a: null }]].map((one) => [one]))(
    'keep %j',
    (value) => {
      expect(write(value)).toMatch(/^[\w.-]+$/)
      expect(read(write(value))).toEqual(value)
    },
  )

  it('open from a stored sample, also after a rotation', () => {
    for (const keys of [key, rotated]) {
      expect(make(keys).read(samples[kind], { purpose: 'sample' })).toEqual({ id: 7, name: 'Zoë' })
    }
    expect(read(make(rotated).write(1))).toBeUndefined()
  })

  it('keep to their purpose and their expiry', () => {
    const text = write(1, { purpose: 'a', expiresIn: '1h' })
    expect([read(text), read(text, { purpose: 'b' }), read(text, { purpose: 'a' })]).toEqual([
      undefined,
      undefined,
      1,
    ])
    later(3_600_000)
    expect(read(text, { purpose: 'a' })).toBeUndefined()
  })

  it('have one spelling: every change, cut and addition is refused', () => {
    const text = write('ab')
    const changed = Array.from(text, (_, at) => [
      text.slice(0, at),
      ...Array.from('AB_.= ', (other) => text.slice(0, at) + other + text.slice(at + 1)),
    ]).flat()
    const all = [...changed, `${text}=`, `${text}.`, `${text}\n`, 7, [text], undefined]
    expect(all.filter((one) => one !== text && read(one) !== undefined)).toEqual([])
  })

  it('refuse what JSON would lose, and wrong options', () => {
    const circle: unknown[] = []
    circle.push(circle)
    for (const value of [undefined, 1n, { a: new Map() }, [NaN], Buffer.of(1), circle, () => 1]) {
      expect(() => write(value)).toThrow('TENON_CRYPTO_INVALID_VALUE')
    }
    expect(() => write(1, { expiresin: '1h' } as never)).toThrow('Did you mean "expiresIn"')
    expect(() => write(1, { expiresIn: 60 } as never)).toThrow('TENON_INVALID_OPTIONS')
    expect(() => read('', 'purpose' as never)).toThrow('TENON_INVALID_OPTIONS')
  })

  it('travel in cookies, bound to the name and the expiry', () => {
    const jar = new SecureCookies(rotated)[kind]
    const sent = (name, text) =>
      jar.get(new HttpRequest({ headers: { cookie: `${name}=${text}` } }), name)
    expect(sent('cart', samples.cookies[kind])).toEqual([1, 2])
    const texts = [{ maxAge: '1m' as const }, { expires: new Date(Date.now() + 60_000) }].map(
      (options) =>
        /=(.*?);/.exec(
          jar.set(HttpResponse.empty(), 'a', { n: 1 }, options).header('set-cookie')!,
        )![1],
    )
    expect(texts.flatMap((text) => [sent('a', text), sent('b', text)])).toEqual([
      { n: 1 },
      undefined,
      { n: 1 },
      undefined,
    ])
    later(61_000)
    expect(texts.map((text) => sent('a', text))).toEqual([undefined, undefined])
  })
})

it('decrypt says why it fails', () => {
  const encrypter = new Encrypter(key)
  expect(encrypter.decrypt(encrypter.encrypt(null))).toBeNull()
  expect(() => encrypter.decrypt(new Encrypter(generateKey()).encrypt(1))).toThrow(
    'APP_PREVIOUS_KEYS',
  )
  expect(() => encrypter.decrypt(encrypter.encrypt(1, { expiresIn: '0s' }))).toThrow('expired')
})

describe('signed URLs', () => {
  const signer = new UrlSigner(key)

  it.each([
    '/',
    '/a?a=',
    '/a?a',
    '/a?',
    '/报告 1?q=a b&t[]=1&t[]=2#top',
    '/a/../b',
    'https://a.test',
    '/%FF?%FF=%',
  ])('%s is valid as a browser sends it', (url) => {
    const signed = signer.sign(url, { expiresIn: '1m' })
    const { pathname, search } = new URL(signed, 'http://other.test')
    expect(signer.verify(signed)).toBe(true)
    expect(signer.verify(new HttpRequest({ url: pathname + search }))).toBe(true)
  })

  it('survives re-encoding and a rotation', () => {
    const url = samples.url.replace('a%20b', '%61+b').replace('%C3%A9', '%c3%a9')
    expect(url).not.toBe(samples.url)
    expect(new UrlSigner(rotated).verify(url)).toBe(true)
  })

  it.each([
    ['a=1', 'a=1&b='],
    ['a=1&', ''],
    ['a=1&a=2', 'a=2&a=1'],
    ['a=1&a=2', 'a=1%26a=2'],
    ['/x/y', '/x%2Fy'],
    ['/x/y', '/x/z/../y'],
    ['%FF', '%FE'],
    [/expires=\d+&/, ''],
    [/expires=\d/, 'expires=9'],
    [/$/, '&signature=u1.x'],
    [/&signature.*/, ''],
  ])('is invalid with %s changed to %j', (from, to) => {
    expect(
      signer.check(signer.sign('/x/y?a=1&a=2&c=%FF', { expiresIn: '1m' }).replace(from, to)),
    ).toBe('invalid')
  })

  it('expires, and keeps to its purpose', () => {
    const url = signer.sign('/a', { expiresIn: '1m', purpose: 'p' })
    expect([signer.check(url), signer.check(url, { purpose: 'p' })]).toEqual(['invalid', 'valid'])
    later(61_000)
    expect(signer.check(url, { purpose: 'p' })).toBe('expired')
  })

  it.each([
    'a/b',
    '//a.test/b',
    '/.//a.test',
    '/\t/a.test',
    'javascript:1',
    '/a?expires=1',
    '/a?signature=',
    `/${'a'.repeat(17_000)}`,
  ])('refuses to sign URL %#', (url) =>
    expect(() => signer.sign(url)).toThrow('TENON_CRYPTO_INVALID_VALUE'),
  )
})
