// Streams every post, and answers with the live heap after each fifth of them.
import { Database } from '@tenonjs/database'
import { useDatabase } from '@tenonjs/model'
import { Post } from './tenon-models.js'

useDatabase(new Database({ url: process.env.DATABASE_URL!, timezone: 'UTC' }))

async function stream(total: number): Promise<void> {
  const heaps: number[] = []
  let count = 0
  for await (const post of Post.query().with('author').stream()) {
    if (post.author && ++count % (total / 5) !== 0) continue
    gc!()
    heaps.push(process.memoryUsage().heapUsed / 2 ** 20)
  }
  process.send!(heaps)
}

process.on('message', (total: number) => void stream(total))
