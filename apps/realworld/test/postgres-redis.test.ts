import { installed } from '@tenonjs-internal/test-support/installed'
import { startPostgres, type PostgresServer } from '@tenonjs-internal/test-support/postgres-server'
import { startRedis, type RedisServer } from '@tenonjs-internal/test-support/redis-server'
import { Database, Migrator } from '@tenonjs/database'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { body, logIn, signUp, times, unique } from './conduit.js'
import { apiSuites } from './suites/index.js'

describe.runIf(installed('postgres') && installed('redis'))('on PostgreSQL and Redis', () => {
  let postgres: PostgresServer
  let redis: RedisServer
  beforeAll(async () => {
    ;[postgres, redis] = await Promise.all([startPostgres(), startRedis()])
  })
  afterAll(() => Promise.all([postgres.stop(), redis.stop()]))

  const subject = apiSuites(() => ({ DATABASE_URL: postgres.url, REDIS_URL: redis.url }))

  test('two instances share the tag list and the count of failed logins', async () => {
    await using other = await subject.another()
    const ada = await signUp(subject.app)
    const tagList = [unique('tag')]
    await body(other.get('/api/tags'))
    expect(await redis.command('keys', '*popular-tags*')).not.toBe('')
    await ada.write({ tagList })
    await times(5, () => logIn(subject.app, ada.email, 'wrong'))

    expect(other.container.get(Database).dialect).toBe('postgres')
    expect((await body(other.get('/api/tags'))).tags).toContain(tagList[0])
    await body(logIn(other, ada.email), 429)
  })

  test('goes on while Redis is down', async () => {
    const doomed = await startRedis()
    await using app = await subject.another({ REDIS_URL: doomed.url, LOG_LEVEL: 'silent' })
    await doomed.stop()
    const ada = await signUp(app)
    const tagList = [unique('tag')]
    await ada.write({ tagList })

    expect((await body(app.get('/api/tags'))).tags).toContain(tagList[0])
    await body(logIn(app, ada.email))
  })

  test('rolls its migrations back, and runs them again', async () => {
    const migrator = subject.app.container.get(Migrator)
    const undone = await migrator.rollback({ steps: 'all' })

    expect(await migrator.migrate()).toEqual(undone.toReversed())
    expect((await body(subject.app.get('/api/articles'))).articlesCount).toBe(0)
  })
})
