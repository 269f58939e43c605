import { inspect } from 'node:util'
import { runInNewContext } from 'node:vm'
import { Context } from '@tenonjs/context'
import { RequestId, sanitizeError } from '@tenonjs/contracts'
import { Logger } from '@tenonjs/core'
import { expect, test } from 'vitest'
import { boot } from './support.js'

async function logging(settings = {}) {
  const lines: string[] = []
  const logger = { level: 'info', destination: { write: (line) => lines.push(line) }, ...settings }
  return { lines, logger: (await boot({}, { config: { logger } })).container.get(Logger) }
}

test('lines are JSON with their fields, request id and error, from the level up', async () => {
  const { lines, logger } = await logging({ redact: ['user.password'] })
  logger.debug('hidden')
  await Context.with(RequestId, 'r1', () =>
    logger.child({ job: 'mail' }).error('100%s failed\nbadly', {
      error: new Error('outer', { cause: new Error('inner') }),
      user: { password: 'hunter2' },
    }),
  )
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    {
      level: 'error',
      msg: '100%s failed\nbadly',
      job: 'mail',
      requestId: 'r1',
      user: { password: '[Redacted]' },
      error: {
        message: 'outer',
        stack: expect.stringContaining('logger.test'),
        cause: { message: 'inner' },
      },
    },
  ])
  expect([logger.isEnabled('debug'), logger.isEnabled('warn')]).toEqual([false, true])
})

test('the pretty format is for reading', async () => {
  const { lines, logger } = await logging({ format: 'pretty' })
  logger.warn('Disk is low', { free: 3 })
  expect(lines).toEqual([
    expect.stringMatching(/^\[\d\d:\d\d:\d\d\] WARN: Disk is low \{"free":3\}\n$/),
  ])
})

test('an error is written whole under any field', async () => {
  const { lines, logger } = await logging()
  const failure = new Error('outer', { cause: new Error('inner') })
  const fields = Object.freeze({ err: failure, reason: failure })
  logger.warn('Failed', fields)
  const written = { type: 'Error', message: 'outer', cause: { message: 'inner' } }
  expect(JSON.parse(lines[0]!)).toMatchObject({ err: written, reason: written })
})

test('a path that cannot be redacted stops the boot, not the first log line', async () => {
  await expect(logging({ redact: ['a.b', 'a..b['] })).rejects.toThrow(
    /logger\.redact\.1 must be a path/,
  )
})

async function line(fields, settings = {}) {
  const { lines, logger } = await logging(settings)
  logger.error('Failed', fields)
  return JSON.parse(lines[0]!)
}

const leaky = (message = 'refused') =>
  Object.assign(new Error(message), {
    code: 'E_REFUSED',
    orderId: 7,
    config: { token: 'SECRET' },
    detail: 'SECRET',
    response: { status: 401, data: 'SECRET' },
    toJSON: () => 'SECRET',
  })

test('an error keeps only harmless fields, frozen or not, wherever it is', async () => {
  const written = await line({
    error: new AggregateError([leaky(), 'text'], 'all failed', { cause: Object.freeze(leaky()) }),
    list: [Object.freeze(leaky())],
    nested: { results: new Map([['a', new Set([{ reason: leaky() }])]]) },
    realm: runInNewContext('Object.assign(new Error("far"), { body: "SECRET" })'),
    err: { message: 'thrown object', request: 'SECRET', cause: { body: 'SECRET' } },
  })
  const safe = {
    type: 'Error',
    name: 'Error',
    message: 'refused',
    stack: expect.stringMatching(/^Error: refused\n +at .*logger\.test/),
    code: 'E_REFUSED',
    status: 401,
  }
  expect(written.list).toEqual([safe])
  expect(written.nested).toEqual({ results: { a: [{ reason: safe }] } })
  expect(written.error).toMatchObject({ cause: safe, aggregateErrors: [safe, 'text'] })
  expect([written.realm.message, written.err.message]).toEqual(['far', 'thrown object'])
  expect(JSON.stringify(written)).not.toContain('SECRET')
})

test('errorFields adds to the list, at any depth', async () => {
  const error = new Error('outer', { cause: leaky() })
  expect((await line({ error }, { errorFields: ['orderId'] })).error.cause.orderId).toBe(7)
})

test('a message that was changed does not come back through the stack', async () => {
  const error = new Error('Duplicate entry: SECRET')
  error.message = 'Duplicate entry'
  expect((await line({ error })).error.stack).toMatch(/^Error: Duplicate entry\n +at /)
})

test('an error in place of the message or the fields is sanitized too', async () => {
  const { lines, logger } = await logging()
  const untyped = logger as any
  untyped.error(leaky())
  untyped.error('Failed', leaky())
  untyped.error({ err: leaky() }, 'Failed')
  expect(lines.map((text) => JSON.parse(text))).toMatchObject([
    { msg: 'refused', error: { code: 'E_REFUSED' } },
    { msg: 'Failed', error: { code: 'E_REFUSED' } },
    { msg: 'Failed', err: { code: 'E_REFUSED' } },
  ])
  expect(lines.join()).not.toContain('SECRET')
})

test('no key is written twice, and no field is lost', async () => {
  const { lines, logger } = await logging({ redact: ['time'] })
  const fields = { level: 3, _level: 4, time: 'noon', msg: 'mine', job: 'b', constructor: 1 }
  await Context.with(RequestId, 'r1', () =>
    logger.child({ job: 'a', requestId: 'r2', pid: 0 }).info('Hello', fields),
  )
  const keys = lines[0]!.match(/"\w+":/g)!
  expect(keys).toEqual([...new Set(keys)])
  expect(JSON.parse(lines[0]!)).toMatchObject({
    level: 'info',
    msg: 'Hello',
    __level: 3,
    _level: 4,
    _time: '[Redacted]',
    _msg: 'mine',
    _pid: 0,
    job: 'b',
    requestId: 'r2',
    constructor: 1,
  })
})

test('cycles, getters that throw, and what is too deep or too large are marked', async () => {
  const error = new Error('loop')
  error.cause = error
  const circle: any = { at: new Date(0) }
  circle.self = circle
  let [deep, chain]: any[] = [{}, new Error('first')]
  for (let level = 0; level < 20_000; level++) deep = { deep }
  for (let level = 0; level < 100; level++) chain = new Error('next', { cause: chain })
  const written = await line({
    text: 'x'.repeat(1e6),
    numbers: Array(1e6).fill(1),
    deep,
    chain,
    error,
    circle,
    get broken() {
      throw new Error('no')
    },
  })
  expect(written).toMatchObject({
    error: { message: 'loop', cause: '[Circular]' },
    circle: { at: '1970-01-01T00:00:00.000Z', self: '[Circular]' },
    broken: '[Unreadable]',
  })
  for (const key of ['text', 'numbers', 'deep', 'chain']) {
    expect(JSON.stringify(written[key])).toContain('[Truncated]')
    expect(JSON.stringify(written[key]).length).toBeLessThan(270_000)
  }
})

test.each([
  [
    'GET https://ada:SECRET@example.com/a?key=SECRET failed',
    'GET https://[Redacted]@example.com/a?[Redacted] failed',
  ],
  [failureOf(() => JSON.parse('{"token": SECRET}')).message, 'The text is not valid JSON'],
  [
    failureOf(() => new Headers({ a: 'SECRET\nb' })).message,
    'Headers.append: [Redacted] is an invalid header value.',
  ],
])('sanitizeError masks the input in %j', (message, expected) => {
  const copy = sanitizeError(new Error(message))
  expect(copy.message).toBe(expected)
  expect(inspect(copy)).not.toContain('SECRET')
})

test('sanitizeError takes anything that can be thrown', () => {
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  const thrown = ['text', undefined, Symbol('s'), { token: 'SECRET' }, Object.create(null), proxy]
  expect(thrown.map((value) => sanitizeError(value).message)).toEqual([
    'text',
    'undefined',
    'Symbol(s)',
    ...Array(3).fill(expect.stringContaining('was thrown, with no message')),
  ])
})

function failureOf(work: () => unknown): Error {
  try {
    work()
  } catch (error) {
    return error as Error
  }
  throw new Error('It did not fail.')
}
