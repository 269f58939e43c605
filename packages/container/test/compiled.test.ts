import { join } from 'node:path'
import { repoRoot, tempApp } from '@tenonjs-internal/test-support/temp-app'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { expect, test } from 'vitest'

const SOURCE = `
import { Container, Inject, Injectable } from '@tenonjs/container'
import type { Store } from './store.js'
class Clock { time = 1 }
interface Mailer { send(): void }
@Injectable() class Parent { constructor(readonly first: Clock) {} }
class Child extends Parent { field = 1; @Inject() second!: Clock }
@Injectable() class Erased { constructor(readonly mailer: Mailer, readonly store: Store) {} }
const container = new Container()
const problems = container.problems([Child, Erased]).map(({ code }) => code)
const child = problems.includes('TENON_MISSING_METADATA') ? undefined : container.get(Child)
console.log(JSON.stringify({ problems, child }))
`
const injected = {
  problems: ['TENON_ERASED_TYPE', 'TENON_ERASED_TYPE'],
  child: { first: { time: 1 }, field: 1, second: { time: 1 } },
}

test.each([
  ['--useDefineForClassFields true', injected],
  ['--useDefineForClassFields false', injected],
  ['--emitDecoratorMetadata false', { problems: Array(4).fill('TENON_MISSING_METADATA') }],
])('code compiled by tsc %s', async (flags, expected) => {
  const app = tempApp(
    { 'app/main.ts': SOURCE, 'app/store.ts': 'export class Store {}' },
    { typescript: true },
  )
  const node = (...args: string[]) => startProcess(process.execPath, args, app.path).finished
  const tsc = join(repoRoot, 'node_modules/typescript/bin/tsc')
  expect(await node(tsc, ...flags.split(' '))).toMatchObject({ code: 0, stdout: '' })
  expect(JSON.parse((await node('dist/app/main.js')).stdout)).toEqual(expected)
})
