import { readFileSync } from 'node:fs'
import { allDatabases } from '@tenonjs-internal/test-support/databases'
import { defineJob } from '@tenonjs/queue'
import { describe, expect, it } from 'vitest'
import { queueContract } from './contract.js'
import { queueApp } from './fixture.js'

describe.each(allDatabases())('$name', ({ url }) => {
  queueContract(() => ({ DATABASE_URL: url() }))

  it('runs rows in the first format', async () => {
    const { boot } = await queueApp({ DATABASE_URL: url() })
    const seen = []
    const { db, worker } = await boot([
      defineJob({ name: 'sample' }, (payload) => void seen.push(payload)),
    ])
    const rows = JSON.parse(readFileSync(new URL('samples/rows-v1.json', import.meta.url), 'utf8'))
    await db.insertInto('queue_jobs').values(rows).execute()
    await worker.drain({ concurrency: 1 })
    expect(seen).toEqual([{ id: 7 }, { at: new Date(0) }])
  })
})
