import { existsSync, mkdirSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { FileSessionStore } from '@tenonjs/session'
import { expect, it } from 'vitest'
import { failsWith } from './visitor.js'

const ID = 'a'.repeat(40)
const HOUR = 3_600_000

function setUp() {
  const app = tempApp({}, { packages: ['session'] })
  const directory = join(app.path, 'storage/sessions')
  return {
    app,
    directory,
    file: join(directory, ID),
    store: new FileSessionStore({ path: directory }),
  }
}

it('writes owner-only files, and nothing for a read or a sweep', async () => {
  const { directory, file, store } = setUp()
  expect([await store.read(ID, HOUR), await store.sweep()]).toEqual([undefined, 0])
  expect(existsSync(directory)).toBe(false)
  await store.swap(ID, undefined, 'a', HOUR)
  expect(readdirSync(directory)).toEqual([ID])
  expect([statSync(directory).mode & 0o777, statSync(file).mode & 0o777]).toEqual([0o700, 0o600])
})

it('lets no malformed id reach a path', async () => {
  const { store } = setUp()
  const invalid = failsWith('TENON_SESSION_INVALID_ARGUMENT')
  await expect(store.read('../../package.json', HOUR)).rejects.toThrow(invalid)
  await expect(store.swap('../x', undefined, 'a', HOUR)).rejects.toThrow(invalid)
})

it('always reads a whole file while long and short writes overlap', async () => {
  const { store } = setUp()
  const payloads = ['x'.repeat(500_000), 'y']
  await store.swap(ID, undefined, 'y', HOUR)
  await Promise.all(
    payloads.map(async (payload) => {
      for (let round = 0; round < 30; round++) {
        const current = await store.read(ID, HOUR)
        expect(payloads.includes(current!)).toBe(true)
        await store.swap(ID, current, payload, HOUR)
      }
    }),
  )
})

it('sweeps abandoned locks, and leaves files that are not sessions', async () => {
  const { directory, file, store } = setUp()
  mkdirSync(`${file}.lock/claim`, { recursive: true })
  for (const path of [`${file}.lock/claim/next`, join(directory, '.gitkeep')])
    writeFileSync(path, '')
  utimesSync(`${file}.lock/claim`, 1, 1)
  await store.sweep()
  expect(readdirSync(directory)).toEqual(['.gitkeep'])
})

// It stops itself at the worst moment: holding the lock, compared, and about to commit.
const HOLDER = `
import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { FileSessionStore } from '@tenonjs/session'

const { rename } = fs.promises
fs.promises.rename = async (...paths) => {
  console.log('holding')
  await new Promise((resolve) => process.stdin.on('end', resolve).resume())
  return rename(...paths)
}
syncBuiltinESMExports()
const store = new FileSessionStore({ path: 'storage/sessions' })
console.log('swapped:', await store.swap('${ID}', 'old', process.argv[2], ${HOUR}))`

async function haltedHolder(args: string[]) {
  const { app, store, file } = setUp()
  await store.swap(ID, undefined, 'old', HOUR)
  app.write({ 'holder.js': HOLDER })
  const holder = startProcess(process.execPath, ['holder.js', ...args], app.path)
  await holder.waitFor(/holding/)
  return { holder, store, file }
}

it('gets past the lock of a killed writer, and finds the old data', async () => {
  const { holder, store, file } = await haltedHolder(['theirs'])
  holder.child.kill('SIGKILL')
  await holder.finished
  expect(existsSync(`${file}.lock`)).toBe(true)
  expect(await store.read(ID, HOUR)).toBe('old')
  await expect.poll(() => store.swap(ID, 'old', 'mine', HOUR), { timeout: 30_000 }).toBe(true)
  expect(existsSync(`${file}.lock`)).toBe(false)
})

it.each([
  ['write', ['theirs']],
  ['delete', []],
])('does not let a holder that was only slow %s after losing its lock', async (_action, args) => {
  const { holder, store, file } = await haltedHolder(args)
  for (const claim of readdirSync(`${file}.lock`)) utimesSync(join(`${file}.lock`, claim), 1, 1)
  expect(await store.swap(ID, 'old', 'mine', HOUR)).toBe(true)
  holder.child.stdin!.end()
  await holder.waitFor(/swapped: false/)
  expect(await store.read(ID, HOUR)).toBe('mine')
})
