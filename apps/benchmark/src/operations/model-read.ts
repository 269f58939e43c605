import assert from 'node:assert/strict'
import { serveRounds, type Batch } from './worker.js'

const url = process.env.DATABASE_URL!

interface Author {
  id: number
  name: string
}

interface Post {
  id: number
  title: string
  author: Author
}

interface Reads {
  one: (id: number) => Promise<{ title: string } | null | undefined>
  /** The first 1,000 posts, each with its author. */
  many: () => Promise<Post[]>
}

async function batchOf({ one, many }: Reads, rows: number): Promise<Batch> {
  assert.equal((await one(7))?.title, 'Post 7')
  const posts = await many()
  assert.deepEqual([posts.length, posts[6]?.author.name], [1000, 'User 8'])
  if (rows > 1) return () => many().then(() => 1)
  return async () => {
    for (let id = 1; id <= 20; id++) await one(id)
    return 20
  }
}

serveRounds<{ rows: number }>({
  async Tenon({ rows }) {
    const { Database } = await import('@tenonjs/database')
    const { useDatabase } = await import('@tenonjs/model')
    const { Post } = await import('./tenon-models.js')
    useDatabase(new Database({ url, timezone: 'UTC' }))
    return batchOf(
      {
        one: (id) => Post.find(id),
        many: () => Post.query().with('author').orderBy('id').limit(1000).get(),
      },
      rows,
    )
  },

  async Kysely({ rows }) {
    const { Kysely, PostgresDialect } = await import('kysely')
    const { default: pg } = await import('pg')
    const dialect = new PostgresDialect({ pool: new pg.Pool({ connectionString: url }) })
    const db = new Kysely<{ posts: Omit<Post, 'author'> & { author_id: number }; users: Author }>({
      dialect,
    })
    const many = async (): Promise<Post[]> => {
      const posts = await db.selectFrom('posts').selectAll().orderBy('id').limit(1000).execute()
      const ids = [...new Set(posts.map((post) => post.author_id))]
      const users = await db.selectFrom('users').selectAll().where('id', 'in', ids).execute()
      const byId = new Map(users.map((user) => [user.id, user]))
      return posts.map((post) => Object.assign(post, { author: byId.get(post.author_id)! }))
    }
    return batchOf(
      {
        one: (id) => db.selectFrom('posts').selectAll().where('id', '=', id).executeTakeFirst(),
        many,
      },
      rows,
    )
  },

  async Lucid({ rows }) {
    const { Post } = await import('../peers/adonis/models.js')
    return batchOf(
      {
        one: (id) => Post.find(id),
        many: () => Post.query().preload('author').orderBy('id').limit(1000),
      },
      rows,
    )
  },

  async MikroORM({ rows }) {
    const { EntitySchema, MikroORM } = await import('@mikro-orm/postgresql')
    const [id, text] = [{ type: 'number', primary: true }, { type: 'string' }] as const
    const User = new EntitySchema<Author>({
      name: 'User',
      tableName: 'users',
      properties: { id, name: text },
    })
    const Post = new EntitySchema<
      Post & { body: string; views: number; published: boolean; createdAt: Date }
    >({
      name: 'Post',
      tableName: 'posts',
      properties: {
        id,
        title: text,
        body: text,
        views: { type: 'number' },
        published: { type: 'boolean' },
        createdAt: { type: 'Date' },
        author: { kind: 'm:1', entity: () => User },
      },
    })
    const { em } = await MikroORM.init({ clientUrl: url, entities: [User, Post] })
    const options = { populate: ['author'], orderBy: { id: 'asc' }, limit: 1000 } as const
    // A fork for each read, as each request has, so that the identity map answers none.
    return batchOf(
      { one: (key) => em.fork().findOne(Post, key), many: () => em.fork().find(Post, {}, options) },
      rows,
    )
  },
})
