import { join } from 'node:path'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon } from '@tenonjs-internal/test-support/tenon-process'
import { createTestApp } from '@tenonjs/testing'
import { Translator } from '@tenonjs/translation'
import fc from 'fast-check'
import { expect, it } from 'vitest'

const translatorOf = (files, options = {}) =>
  new Translator({ path: join(tempApp(files).path, 'lang'), ...options })

it('formats plurals, numbers and dates, and falls back in order', () => {
  const translator = translatorOf(
    {
      'lang/en/m.json': {
        items: '{n, plural, one {# item} other {# items}}',
        on: '<b>{at, date, long}</b>',
        deep: { only: "it's {x}" },
      },
      'lang/de/m.json': { items: '{n, plural, one {# Ding} other {# Dinge}}', on: '' },
      'lang/zh_CN/admin/m.json': { hello: '你好' },
      'lang/es.json': { 'Good night.': 'Buenas noches.' },
    },
    { fallbacks: { ca: ['es'] }, timezone: 'Asia/Tokyo' },
  )
  expect(translator.t('m.items', { n: 1234 }, 'de_CH')).toMatch(/^1['’]234 Dinge$/)
  expect(translator.t('m.items', { n: 0 }, 'fr')).toBe('0 items')
  expect(translator.t('m.on', { at: new Date('2026-01-31T20:00Z') }, 'de')).toBe(
    '<b>February 1, 2026</b>',
  )
  expect([
    translator.t('m.deep.only', { x: '{y}' }),
    translator.t('admin.m.hello', {}, 'zh_CN'),
  ]).toEqual(["it's {y}", '你好'])
  expect([translator.t('Good night.', {}, 'ca'), translator.t('constructor')]).toEqual([
    'Buenas noches.',
    'constructor',
  ])
  expect(() => translator.t('m.items')).toThrow(
    'lang/en/m.json: cannot fill in "m.items": it needs a value for {n}',
  )
})

it("loads Laravel's messages as they are", () => {
  const translator = translatorOf({
    'lang/en/m.json': {
      hi: "It's :name, :Name, :NAME at 10:30, :names",
      apples: 'one apple|:count apples',
      ranges: '{0} none|[1,19] some|[20,*] many',
      bar: 'a | b',
    },
    'lang/ru/m.json': { apples: ':count яблоко|:count яблока|:count яблок' },
  })
  expect(translator.t('m.hi', { name: 'ada', names: ':name' })).toBe(
    "It's ada, Ada, ADA at 10:30, :name",
  )
  const counts = (key, locale, ...all) => all.map((count) => translator.t(key, { count }, locale))
  expect(counts('m.apples', 'en', 1, 0, 1.5)).toEqual(['one apple', '0 apples', '1.5 apples'])
  expect(counts('m.apples', 'ru', 21, 3, 11)).toEqual(['21 яблоко', '3 яблока', '11 яблок'])
  expect([...counts('m.ranges', 'en', 0, 19, 20), translator.t('m.bar')]).toEqual([
    'none',
    'some',
    'many',
    'a | b',
  ])
})

it('reads files with a BOM or in UTF-16, and names what is broken', () => {
  const text = '\ufeff{ "a": "é" }\r\n'
  const translator = translatorOf({
    'lang/en/bom.json': text,
    'lang/en/le.json': Buffer.from(text, 'utf16le'),
    'lang/en/be.json': Buffer.from(text, 'utf16le').swap16(),
    'lang/en/._x.json': 'junk',
  })
  expect(['bom', 'le', 'be'].map((file) => translator.t(`${file}.a`))).toEqual(['é', 'é', 'é'])
  expect(() => translatorOf({ 'lang/en/m.json': { a: { b: '{n, plural, one {x}' } } })).toThrow(
    'lang/en/m.json: "m.a.b" is not valid',
  )
  expect(() => translatorOf({ 'lang/en/m.json': '{\n"a": "x"\n"b": "y" }' })).toThrow(
    'lang/en/m.json: it is not JSON at line 3, after the key "a"',
  )
  expect(() => translatorOf({ 'lang/en/m.json': { a: 5 } })).toThrow('"m.a" must be text')
  expect(() => translatorOf({ 'lang/en/m.json': Buffer.from('{"a":"é"}', 'latin1') })).toThrow(
    'lang/en/m.json',
  )
})

it("negotiates only the app's own locales, whatever it is sent", () => {
  const translator = translatorOf(
    Object.fromEntries(['pt-BR', 'zh_CN', 'zh_TW', 'de'].map((tag) => [`lang/${tag}/m.json`, {}])),
  )
  const tags = ['pt', 'zh-Hant', 'zh-HK', 'ZH_cn', 'de-AT', 'fr', '*', '../de']
  expect(tags.map((tag) => translator.negotiate([tag]))).toEqual([
    'pt-BR',
    'zh-TW',
    'zh-TW',
    'zh-CN',
    'de',
    undefined,
    undefined,
    undefined,
  ])
  const tag = fc.oneof(
    fc.anything(),
    fc.stringMatching(/^(de|zh|pt|x|und)([-_][a-zA-Z\d]{1,8}){0,4}$/),
  )
  fc.assert(
    fc.property(tag, (one) =>
      [undefined, ...translator.locales].includes(translator.negotiate([one])),
    ),
    { seed: 18, numRuns: 300 },
  )
})

const APP = {
  'lang/en/m.json': { hello: 'Hello {name}', short: 'Too short' },
  'lang/ar/m.json': { hello: 'مرحبا {name}', short: 'قصير' },
  'lang/ar/errors.json': { OutOfStock: 'بقي {left, plural, two {اثنان} other {#}}' },
  'lang/ar.json': { 'Not Found': 'غير موجود' },
  'views/hello.eta': "<%= it.locale() %> <%= it.t('m.hello', { name: '<i>' }) %>",
  'config/autoload/middlewares.js': "export default { global: { http: ['requestId'] } }",
  'config/autoload/translation.js':
    "export default { resolve: (request) => request.query('lang') }",
  'config/routes.js': `import { setTimeout as sleep } from 'node:timers/promises'
    import { defineErrors } from '@tenonjs/constants'
    import { t } from '@tenonjs/translation'
    import { z } from 'zod'
    const Errors = defineErrors({ OutOfStock: { code: 1001, status: 409, message: 'Only {left} left' } })
    const schema = z.object({ name: z.string().min(3, 'm.short'), age: z.number() }).refine(() => sleep(5, true))
    export default (router) => {
      router.get('/hello', () => sleep(5).then(() => t('m.hello', { name: 'Ada' })))
      router.view('/page', 'hello')
      router.post('/form', (request) => sleep(5).then(() => request.validate(schema)))
      router.get('/buy', () => { throw Errors.OutOfStock({ left: 2 }) })
    }`,
}
const packages = ['cli', 'http-server', 'view', 'translation', 'constants']

it('answers concurrent requests each in its own language', async () => {
  await using app = await createTestApp({
    basePath: tempApp(APP, { packages, libraries: ['zod'] }).path,
  })
  const answersIn = async (language) => {
    const client = app.client({ headers: { 'accept-language': language } })
    const [hello, page, form, buy, lost] = await Promise.all([
      client.get('/hello'),
      client.get('/page'),
      client.post('/form', { json: { name: 'a', age: 'x' } }),
      client.get('/buy'),
      client.get('/lost'),
    ])
    return [
      hello.text,
      page.text,
      form.json().errors.name[0],
      form.json().errors.age[0],
      buy.json(),
      lost.json().message,
    ]
  }
  expect(
    await Promise.all([answersIn('fr, en;q=0.2, ar-EG;q=0.9'), answersIn('ar;q=0, en')]),
  ).toEqual([
    [
      'مرحبا Ada',
      'ar مرحبا &lt;i&gt;',
      'قصير',
      expect.stringMatching(/\p{sc=Arabic}/u),
      { status: 409, code: 1001, message: 'بقي اثنان' },
      'غير موجود',
    ],
    [
      'Hello Ada',
      'en Hello &lt;i&gt;',
      'Too short',
      expect.stringContaining('expected number'),
      { status: 409, code: 1001, message: 'Only 2 left' },
      'Not Found',
    ],
  ])
  app.setCookie('locale', 'ar')
  const [byCookie, byRule] = [await app.get('/hello'), await app.get('/hello?lang=en')]
  expect([byCookie.text, byRule.text, byRule.headers.get('vary')]).toEqual([
    'مرحبا Ada',
    'Hello Ada',
    'Accept-Language, Cookie',
  ])
})

it('lang:check finds missing keys, other placeholders and a quoting apostrophe', async () => {
  const app = tempApp(
    { 'lang/en/m.json': { a: '{x}', b: 'Hi :name', c: 'c' }, 'lang/en-GB/m.json': {} },
    { packages: ['cli', 'translation'] },
  )
  expect((await runTenon(app.path, ['lang:check'])).code).toBe(0)
  app.write({
    'lang/fr/m.json': { a: "l'{x}", b: 'Salut :nom' },
    'views/a.eta': "<%= it.t('m.gone') %>",
  })
  const { code, stderr } = await runTenon(app.path, ['lang:check'])
  expect([code, stderr.trim().split('\n').length]).toEqual([1, 4])
  for (const text of [
    'fr lacks "m.c"',
    '"m.a", an apostrophe',
    '"m.b" has the placeholders nom',
    'uses "m.gone"',
  ])
    expect(stderr).toContain(text)
})
