import { Pipeline } from '@tenonjs/middleware'
import { expect, it } from 'vitest'
import { boot } from './fixtures.js'

type Next = (text: string) => string

class Brackets {
  handle(text: string, next: Next) {
    return `[${next(text)}]`
  }
  shout(text: string, next: Next) {
    return next(text.toUpperCase())
  }
}

it('runs functions, classes and objects round a destination, synchronously', () => {
  const result = new Pipeline()
    .send('a')
    .through([(text, next) => next(`${text}b`), Brackets, new Brackets()])
    .then((text) => `${text}!`)
  expect(result).toBe('[[ab!]]')
})

it('calls the method named by via, and can be reused', () => {
  const shouting = new Pipeline<string>().through([Brackets]).via('shout')
  const [first, second] = [shouting.send('a'), shouting.send('b')]
  expect([first.thenReturn(), second.thenReturn()]).toEqual(['A', 'B'])
})

it('stops at a pipe that does not call next', () => {
  const pipeline = new Pipeline().send('a').through([() => 'stopped', Brackets])
  expect(pipeline.thenReturn()).toBe('stopped')
})

it("gives await the outermost pipe's result, or its error", async () => {
  const pipeline = new Pipeline<string, Promise<string>>().send('a')
  expect(await pipeline.through([async (text, next) => `${await next(text)}b`])).toBe('ab')
  const failing = async () => await pipeline.through([() => Promise.reject(new Error('boom'))])
  await expect(failing()).rejects.toThrow('boom')
})

it('gets classes and tokens from the container when it is injected', async () => {
  const app = await boot({ dependencies: [{ provide: 'brackets', useClass: Brackets }] })
  const pipeline = (await app.container.getAsync(Pipeline))
    .send('a')
    .through(['brackets', Brackets])
  expect(pipeline.thenReturn()).toBe('[[a]]')
})

it.each([Brackets, 'token', undefined])('names the method that a pipe lacks, case %#', (pipe) => {
  const pipeline = new Pipeline()
    .send('a')
    .through([pipe as string])
    .via('run')
  expect(() => pipeline.thenReturn()).toThrow('TENON_INVALID_PIPE: a pipe has no "run" method')
})
