import { inspect } from 'node:util'
import { redactError } from '@tenonjs/support/component'
import fc from 'fast-check'
import { expect, test } from 'vitest'

const redacted = (message: string, ...values: unknown[]) =>
  (redactError(new Error(message), values) as Error).message

test.each([
  ["no access to the 'user:7' key", 'user:7', "no access to the '[Redacted]' key"],
  ["a key named 'a' was a list", 'a', 'a key named [Redacted] was a list'],
  [`bad '${'x'.repeat(128)}'.`, 'x'.repeat(500), "bad '[Redacted]'."],
  ["bad 'two lines'", 'two\nlines', "bad '[Redacted]'"],
  ['bad "say \\"hi\\""', 'say "hi"', 'bad "[Redacted]"'],
  ['bad bytes!', Buffer.from('bytes'), 'bad [Redacted]!'],
  ["unknown command 'x', with args beginning with: 'y' ", undefined, "unknown command 'x'"],
])('%j is masked', (message, value, expected) => {
  expect(redacted(message, value)).toBe(expected)
})

test('causes and attached commands are masked in place, and code can still read the command', () => {
  const reply = Object.assign(new Error('bad canary'), { command: { args: ['canary'] } })
  const error = new AggregateError([new Error('no s3cret')], 'failed', { cause: reply })
  Object.assign(reply, { cause: error })
  expect(redactError(error, ['s3cret'])).toBe(error)
  expect(inspect(error, { depth: 9 })).not.toMatch(/canary|s3cret/)
  expect(reply.command.args).toEqual(['canary'])
})

test('a frozen error is replaced, and text is masked too', () => {
  expect(inspect(redactError(Object.freeze(new Error('bad canary')), ['canary']))).not.toContain(
    'canary',
  )
  expect(redactError('bad canary', ['canary'])).toBe('bad [Redacted]')
})

test('no value survives, whatever is around it', () => {
  fc.assert(
    fc.property(fc.string(), fc.string(), fc.string(), (before, tail, after) => {
      const value = `canary${tail}`
      expect(redacted(before + value + after, value)).not.toContain('canary')
    }),
    { seed: 14, numRuns: 300 },
  )
})
