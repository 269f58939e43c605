import { cpSync, readFileSync } from 'node:fs'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startRedis } from '@tenonjs-internal/test-support/redis-server'
import { Cache, FileStore, type CacheStore } from '@tenonjs/cache'
import { RedisStore, TieredStore } from '@tenonjs/cache/redis'
import { expect, onTestFinished, test } from 'vitest'
import { binarySettings, settings, values } from './support/sample-values.mjs'
import { connect, spyLogger, tempFolder } from './support/tools.js'

// The samples are what released versions wrote. If one stops opening, mend the code, not the sample.
const samples = new URL('samples/v1/', import.meta.url)

async function expectSamples(store: CacheStore) {
  onTestFinished(() => store.close?.())
  const logger = spyLogger()
  const cache = new Cache(store, { ...settings, logger })
  expect(await cache.getMany(Object.keys(values))).toStrictEqual(values)
  expect(await cache.get('timed')).toBe('until the next century')
  expect(await cache.withFallback('fallback', '1m', () => Promise.reject(new Error('down')))).toBe(
    'last good',
  )
  expect(await cache.remember('abandoned', '1m', () => 'taken over')).toBe('taken over')
  expect(await cache.increment('counter')).toBe(43)
  expect(await cache.lock('job', '1m').acquire()).toBe(false)
  expect(await cache.lock('job', '1m', { owner: 'sample-owner' }).release()).toBe(true)
  expect(await new Cache(store, binarySettings).get('bytes')).toEqual([1, 2])
  expect(logger.warn.mock.calls.map(([message]) => message)).toEqual([
    expect.stringContaining('last good value'),
  ])
}

test('file entries of version 1 open', async () => {
  const path = tempFolder()
  cpSync(new URL('file', samples), path, { recursive: true })
  await expectSamples(new FileStore({ path }))
})

test.runIf(installed('redis'))(
  'Redis entries of version 1 open, in the tiered store too',
  async () => {
    const server = await startRedis()
    onTestFinished(() => server.stop())
    const client = connect(server)
    for (const Store of [RedisStore, TieredStore]) {
      await client.mset(JSON.parse(readFileSync(new URL('redis.json', samples), 'utf8')))
      await expectSamples(new Store(client, { timeout: '20s' }))
    }
  },
)
