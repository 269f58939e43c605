import { Context } from '@tenonjs/context'
import { RequestId } from '@tenonjs/contracts'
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
