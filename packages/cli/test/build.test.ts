import { existsSync, readdirSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon, serveTenon } from '@tenonjs-internal/test-support/tenon-process'
import { build } from '@tenonjs/cli'
import { sourceFacts } from '@tenonjs/contracts'
import { expect, test } from 'vitest'
import { appWith } from './support.js'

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
      // Lost is named here, and /** {@link Deaf} */ here.
      const text = 'export { Lost, Deaf }'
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

const amend = (app, file, change) => {
  const json = JSON.parse(app.read(file))
  change(json)
  app.write({ [file]: json })
}

test('aliases, assets, wrapped methods and circular relations work with no sources or compiler', async () => {
  const app = tempApp(
    {
      'app/lib/decorators.ts': `
      export const Wrapped = (): MethodDecorator => (_, __, descriptor: PropertyDescriptor) => {
        const original = descriptor.value
        descriptor.value = function (...args: unknown[]) { return original.apply(this, args) }
      }
      export const Relation = (_: () => object) => (_: object, __: string) => {}`,
      'app/lib/index.ts': `export * from './decorators'`,
      'app/models/post.ts': `import { Relation } from '@/lib'
      import { User } from './user.js'
      export class Post { @Relation(() => User) declare author: User; @Relation(() => Tag) declare tag: Tag }
      export class Tag {}`,
      'app/models/user.ts': `import { Relation } from '#app/lib/index.js'
      import { Post } from '@/models/post.js'
      export class User { @Relation(() => Post) declare latest: Post }`,
      'app/plain.js': `export { Tag } from '@/models/post.js'`,
      'app/shop.sql': 'select 1',
      'app/notes.md': 'not an asset',
      'app/shop.ts': `import { readFileSync } from 'node:fs'
      import { Controller, GetMapping } from '@tenonjs/http-server'
      import { Wrapped } from '@/lib'
      @Controller({ prefix: '/shop' }) export class Shop {
        @GetMapping('{id}') @Wrapped() async show(id: number) {
          const { Tag } = await import('@/models/post')
          return [id, Tag.name, readFileSync(new URL('./shop.sql', import.meta.url), 'utf8')]
        }
      }`,
    },
    { typescript: true, packages: ['http-server'] },
  )
  amend(app, 'tsconfig.json', ({ compilerOptions }) =>
    Object.assign(compilerOptions, { module: 'preserve', paths: { '@/*': ['./app/*'] } }),
  )
  amend(app, 'package.json', (json) =>
    Object.assign(json, { imports: { '#app/*': './app/*' }, tenon: { assets: ['../*.sql'] } }),
  )
  await expect(build(app.path)).rejects.toThrow(/tenon\.assets[^]*"\.\.\/\*\.sql"/)
  amend(app, 'package.json', (json) => (json.tenon.assets = ['app/**/*.sql']))
  await build(app.path)
  app.write({ 'app/shop.sql': 'select 2' })
  await build(app.path)
  expect(existsSync(join(app.path, 'dist/app/notes.md'))).toBe(false)

  for (const name of ['app', 'tsconfig.json', 'node_modules/typescript'])
    rmSync(join(app.path, name), { recursive: true })
  const server = await serveTenon(app.path)
  expect(await (await fetch(`${server.url}/shop/7`)).json()).toEqual([7, 'Tag', 'select 2'])
})

test('an edit in a linked package outdates the build', async () => {
  const linked = tempApp({
    'package.json': { name: 'shared', type: 'module', exports: './dist/index.js' },
    'dist/index.js': 'export const size = 1',
    'dist/index.d.ts': 'export declare const size: number',
  })
  const app = tempApp(
    { 'app/a.ts': `import { size } from 'shared'\nexport const n: number = size` },
    { typescript: true },
  )
  symlinkSync(linked.path, join(app.path, 'node_modules/shared'))
  await build(app.path)
  linked.write({ 'dist/index.d.ts': 'export declare const size: string' })
  await expect(build(app.path)).rejects.toThrow(/a\.ts\(2,\d+\): error TS2322/)
})

test("a component's build step asks the checker, and adds a file to dist/", async () => {
  const manifest = { type: 'module', tenon: { config: './index.js', build: './index.js' } }
  const app = appWith(
    {
      'app/a.ts': 'export const answer = [1]',
      'node_modules/typer/package.json': manifest,
      'node_modules/typer/index.js': `export const ConfigProvider = () => ({})
      export async function build({ program, checker, paths, writeFile }) {
        const file = await program.getSourceFile(paths.base + '/app/a.ts')
        const { name } = file.statements[0].declarationList.declarations[0]
        const type = await checker.typeToString(await checker.getTypeAtLocation(name))
        writeFile({ answer: 'typer/type.txt', outside: '../x', clash: 'app/a.js' }[name.text], type)
      }`,
    },
    { typescript: true },
  )
  await build(app.path)
  expect(app.read('dist/typer/type.txt')).toBe('number[]')

  app.write({ 'app/a.ts': 'export const outside = 1' })
  await expect(build(app.path)).rejects.toThrow(/build step of typer failed[^]*outside dist/)
  app.write({ 'app/a.ts': 'export const clash = 1' })
  await expect(build(app.path)).rejects.toThrow('dist/ already has app/a.js')
  expect(app.read('dist/typer/type.txt')).toBe('number[]')

  app.write({ 'app/a.ts': 'export const answer = [1]' })
  app.write({ 'node_modules/typer/package.json': { tenon: { ...manifest.tenon, build: 1 } } })
  await expect(build(app.path)).rejects.toThrow('"tenon.build" must be a path')
})
