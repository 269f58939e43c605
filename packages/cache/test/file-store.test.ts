import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { Cache, FileStore, type FileStoreOptions } from '@tenonjs/cache'
import { expect, onTestFinished, test } from 'vitest'
import { coded, spyLogger, tempFolder, times, until } from './support/tools.js'

function open(options: Partial<FileStoreOptions> = {}) {
  const path = options.path ?? join(tempFolder(), 'cache')
  const [store, logger] = [new FileStore({ ...options, path }), spyLogger()]
  onTestFinished(() => store.close())
  const files = () =>
    readdirSync(path)
      .filter((name) => name.length === 2)
      .flatMap((shard) => readdirSync(join(path, shard)).map((name) => join(path, shard, name)))
      .filter((file) => /[\da-f]{62}$/.test(file))
  return { path, store, logger, files, cache: new Cache(store, { logger }) }
}

test('no key leads outside the folder, and clear leaves other files alone', async () => {
  const { cache, path, files } = open()
  await cache.setMany({ '../../x': 1, '/etc/x': 2, ['k'.repeat(5000)]: 3 })
  writeFileSync(join(path, '.gitignore'), '*')
  expect([readdirSync(dirname(path)), files().length]).toEqual([['cache'], 3])
  await cache.clear('other')
  expect(files()).toHaveLength(3)
  await cache.clear()
  expect([files(), readFileSync(join(path, '.gitignore'), 'utf8')]).toEqual([[], '*'])
})

test('expired files are swept without being read', async () => {
  const { cache, files } = open({ sweepInterval: '50ms' })
  await cache.set('kept', 1)
  await cache.set('brief', 1, '20ms')
  await until(() => files().length === 1)
  expect(await cache.get('kept')).toBe(1)
})

test('a file that was cut short is a logged miss, and is swept', async () => {
  const { cache, store, files, logger } = open()
  const damage = () => writeFileSync(files()[0]!, readFileSync(files()[0]!).subarray(0, -1))
  await cache.set('k', 12345)
  damage()
  expect([await cache.get('k'), logger.warn.mock.calls.length]).toEqual([undefined, 1])
  expect([await cache.add('k', 6), await cache.get('k')]).toEqual([true, 6])
  writeFileSync(files()[0]!, '')
  await store.sweep()
  expect(files()).toEqual([])
})

test('long and short writes that overlap always leave a whole value', async () => {
  const { cache, path, logger } = open()
  const rival = open({ path }).cache
  const values = ['s', 'l'.repeat(500_000)]
  await times(20, async (index) => {
    await (index % 2 ? cache : rival).set('k', values[index % 2])
    expect(values.includes((await cache.get<string>('k'))!)).toBe(true)
  })
  expect(logger.warn).not.toHaveBeenCalled()
})

test('a writer that died holding the lock does not block the others', async () => {
  const { cache, files } = open()
  await cache.set('k', 1)
  const then = Date.now() - 2900
  mkdirSync(join(dirname(files()[0]!), '.lock', `${then}-${then}-dead`), { recursive: true })
  expect(await cache.increment('k')).toBe(2)
})

test('a writer that stalled and lost the lock cannot overwrite what came after', async () => {
  const { store, files } = open()
  await store.set('k', { text: 'rival' })
  const rivalsFile = readFileSync(files()[0]!)
  await store.set('k', { text: 'first' })
  const stalling = {
    // Read after the comparison and before the write: the worst moment to be overtaken.
    get text() {
      rmSync(join(dirname(files()[0]!), '.lock'), { recursive: true })
      writeFileSync(files()[0]!, rivalsFile)
      return 'stale'
    },
  }
  expect([await store.swap('k', 'first', stalling), await store.get('k')]).toEqual([false, 'rival'])
})

test('it recovers when its folder is removed, and reports one it cannot write to', async () => {
  const { cache, store, path } = open()
  await cache.set('k', 1)
  await store.close()
  rmSync(path, { recursive: true })
  expect(await cache.increment('k')).toBe(1)
  rmSync(path, { recursive: true })
  writeFileSync(path, 'a file')
  await expect(cache.delete('k')).rejects.toMatchObject(
    coded('TENON_CACHE_STORE_FAILED', 'ENOTDIR'),
  )
  expect(await cache.remember('k', '1m', () => 'loaded')).toBe('loaded')
})
