import { existsSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon } from '@tenonjs-internal/test-support/tenon-process'
import { build } from '@tenonjs/cli'
import { sourceFacts } from '@tenonjs/contracts'
import { expect, test } from 'vitest'

const show = async (app) => (await runTenon(app.path, ['config:show', 'x'])).stdout

test('commands rebuild a stale dist/, which keeps nothing of a deleted source', async () => {
  const app = tempApp(
    { 'config/autoload/x/a.ts': 'export default 1', 'config/autoload/x/b.ts': 'export default 2' },
    { typescript: true },
  )
  expect(await show(app)).toBe('x.a = 1\nx.b = 2\n')
  rmSync(join(app.path, 'config/autoload/x/b.ts'))
  app.write({ 'config/autoload/x/a.ts': 'export default 3' })
  expect(await show(app)).toBe('x.a = 3\n')
  expect(readdirSync(join(app.path, 'dist/config/autoload/x'))).toEqual(['a.js', 'a.js.map'])

  app.write({ 'config/autoload/x/a.ts': 'export default "4" satisfies number' })
  expect(await runTenon(app.path, ['build'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/config\/autoload\/x\/a\.ts\(1,\d+\): error TS/),
  })
  expect(readdirSync(app.path).filter((name) => name.startsWith('.'))).toEqual([])

  // As in production: no compiler, and then no sources either.
  rmSync(join(app.path, 'node_modules/typescript'))
  expect(await show(app)).toBe('x.a = 3\n')
  for (const name of ['config', 'tsconfig.json']) rmSync(join(app.path, name), { recursive: true })
  expect(await show(app)).toBe('x.a = 3\n')
})

test('the build records what the compiler erases', async () => {
  const app = tempApp(
    {
      'app/types/kind.ts': `export enum Kind { Fruit = 'fruit', Nut = 'nut' }\nexport const enum Rank { Low = -1, Mid, High = 5 }`,
      'app/types/index.ts': `export * from './kind.js'\nexport type Order = 'asc' | 'desc'`,
      'app/controllers/shop.ts': `
      import { type Kind as Sort, Rank, type Order } from '../types/index.js'
      export abstract class Base {}
      export default class Shop extends Base {
        show(id: number, big: bigint | undefined, sort: Sort, order?: Order, rank = Rank.Low, all = false, at?: Date) {}
        protected helper() {}
      }`,
    },
    { typescript: true },
  )
  await build(app.path)
  const module = await import(pathToFileURL(join(app.path, 'dist/app/controllers/shop.js')).href)
  expect(sourceFacts(module.Base)).toMatchObject({ abstract: true })
  expect(sourceFacts(module.default)).toMatchObject({ abstract: false, hiddenMethods: ['helper'] })
  expect(sourceFacts(module.default)!.parameters!().show).toEqual([
    'number',
    'bigint',
    ['fruit', 'nut'],
    ['asc', 'desc'],
    [-1, 0, 5],
    'boolean',
    undefined,
  ])
})

test('the build works out calculated enums and the types of constants, on any class', async () => {
  const app = tempApp(
    {
      'app/values.ts': `
      export enum Flag { Read = 1 << 0, Write = 1 << 1, Both = Read | Write, Next }
      export enum Length { Word = 'word'.length }
      export const SORTS = ['new', 'top'] as const satisfies readonly string[]
      export const WIDE = ['new', 'top']
      export const MORE = [...SORTS, 'old'] as const
      export const Size = { Small: 's', 'X Large': 'xl' } as const
      export type Size = (typeof Size)[keyof typeof Size]`,
      'app/shop.ts': `
      import type { Flag, Length, MORE, Size, SORTS, WIDE } from './values.js'
      export class Shop {
        known(a: Flag, b: (typeof SORTS)[number], c: Size, d: keyof typeof Size, e: keyof typeof Flag) {}
        open(a: Length, b: (typeof WIDE)[number], c: (typeof MORE)[number]) {}
      }`,
    },
    { typescript: true },
  )
  await build(app.path)
  const { Shop } = await import(pathToFileURL(join(app.path, 'dist/app/shop.js')).href)
  expect(sourceFacts(Shop)!.parameters!()).toEqual({
    known: [
      [1, 2, 3, 4],
      ['new', 'top'],
      ['s', 'xl'],
      ['Small', 'X Large'],
      ['Read', 'Write', 'Both', 'Next'],
    ],
    open: ['number', 'string', ['new', 'top', 'old']],
  })
})

test('an @AutoController with a method that is not public does not build', async () => {
  const app = tempApp(
    {
      'app/controllers/admin.ts': `import { AutoController as Auto } from '@tenonjs/http-server'
      @Auto() export class AdminController {
        constructor(private readonly allowed = true) {}
        private wipe() {}
        protected async reset() {}
      }`,
    },
    { typescript: true, packages: ['http-server'] },
  )
  await expect(build(app.path)).rejects.toThrow(
    /admin\.ts:4 {2}AdminController\.wipe is private; name it #wipe\n.*admin\.ts:5 {2}AdminController\.reset is protected/,
  )
  expect(existsSync(join(app.path, 'dist'))).toBe(false)
})

test('a decorated class with no export, or a folder that tsconfig.json leaves out, does not build', async () => {
  const app = tempApp(
    {
      'config/config.ts': 'export default {}',
      'app/lost.ts': `import { Command as Cmd } from '@tenonjs/core'
      import { Listener } from '@tenonjs/events'
      @Cmd({ name: 'lost' }) class Lost { handle() { return Lost.name } }
      class Deaf { @Listener('BootApplication') hear() {} }
      @Cmd({ name: 'late' }) class Late { handle() {} }
      export { Late }
      const Aspect = () => (_: object) => {}
      @Aspect() class Foreign {}`,
    },
    { typescript: true },
  )
  await expect(build(app.path)).rejects.toThrow(
    /found\n.*lost\.ts:3 {2}Lost has @Command but is not exported\n.*lost\.ts:4 {2}Deaf has @Listener.*\n {2}Tenon/,
  )
  app.write({ 'tsconfig.json': { ...JSON.parse(app.read('tsconfig.json')), include: ['config'] } })
  await expect(build(app.path)).rejects.toThrow('tsconfig.json leaves out app/')
})
