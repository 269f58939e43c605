import { Cache, MemoryStore } from '@tenonjs/cache'
import { Database, sql } from '@tenonjs/database'
import { Dispatcher } from '@tenonjs/events'
import {
  BelongsTo,
  BelongsToMany,
  column,
  HasMany,
  HasOne,
  model,
  useDatabase,
} from '@tenonjs/model'
import { onTestFinished } from 'vitest'

export class User extends model('users', {
  id: column.id(),
  name: column.string(),
  managerId: column.integer().nullable(),
  isAdmin: column.boolean().default(false).guarded(),
  password: column.string().nullable().hidden(),
}) {
  @HasMany(() => Post, { foreignKey: 'authorId' }) declare posts: any
  @HasOne(() => Post, { foreignKey: 'authorId' }) declare post: any
  @BelongsTo(() => User) declare manager: any
  @HasMany(() => User, { foreignKey: 'managerId' }) declare reports: any
}

export class Tag extends model('tags', { id: column.id(), name: column.string() }) {}

export class Post extends model(
  'posts',
  {
    id: column.id(),
    authorId: column.integer().nullable(),
    title: column.string(),
    views: column.integer().default(0),
  },
  { timestamps: true, softDeletes: true, cache: '1h' },
) {
  @BelongsTo(() => User) declare author: any
  @BelongsToMany(() => Tag, {
    pivot: { weight: column.integer().default(1), since: column.date().nullable() },
  })
  declare tags: any
}

export class Sample extends model('samples', {
  id: column.bigint(),
  parentId: column.bigint().nullable(),
  text: column.string().nullable(),
  count: column.integer().nullable(),
  big: column.bigint().nullable(),
  ratio: column.float().nullable(),
  price: column.decimal({ scale: 4 }).nullable(),
  flag: column.boolean().nullable(),
  day: column.date().nullable(),
  at: column.datetime().nullable(),
  data: column.json().nullable(),
  bytes: column.bytes().nullable(),
  size: column.enum(['small', 'large', 'medium']).nullable(),
  uid: column.uuid().nullable(),
}) {
  @BelongsTo(() => Sample) declare parent: any
}

const TYPES = {
  sqlite: {
    id: 'integer primary key',
    time: 'text',
    decimal: 'text',
    json: 'json',
    bytes: 'blob',
    uuid: 'text',
    size: 'text',
  },
  postgres: {
    id: 'serial primary key',
    time: 'timestamptz',
    decimal: 'numeric(30,4)',
    json: 'jsonb',
    bytes: 'bytea',
    uuid: 'uuid',
    size: 'text',
  },
  mysql: {
    id: 'integer primary key auto_increment',
    time: 'datetime(6)',
    decimal: 'decimal(30,4)',
    json: 'json',
    bytes: 'blob',
    uuid: 'char(36)',
    size: "enum('small','large','medium')",
  },
}

/** Opens a database with empty tables, and records its statements. */
export async function openBlog(url: string) {
  const queries: string[] = []
  const db = new Database<any>({
    url,
    timezone: 'UTC',
    log: ({ query }) => void queries.push(query.sql),
  })
  const { id, time, decimal, json, bytes, uuid, size } = TYPES[db.dialect]
  const tables = {
    users: `id ${id}, name varchar(50) not null unique, manager_id integer, is_admin boolean not null, password text`,
    posts: `id ${id}, author_id integer, title varchar(50) not null, views integer not null,
      created_at ${time}, updated_at ${time}, deleted_at ${time}`,
    tags: `id ${id}, name varchar(50) not null`,
    post_tag:
      'post_id integer, tag_id integer, weight integer, since date, primary key (post_id, tag_id)',
    samples: `id bigint primary key, parent_id bigint, text varchar(50), count integer, big bigint, ratio double precision,
      price ${decimal}, flag boolean, day date, at ${time}, data ${json}, bytes ${bytes}, size ${size}, uid ${uuid}`,
  }
  for (const [name, columns] of Object.entries(tables)) {
    await sql.raw(`drop table if exists ${name}`).execute(db)
    await sql.raw(`create table ${name} (${columns})`).execute(db)
  }
  await sql`create index posts_author on posts (author_id)`.execute(db)
  const cache = new Cache(new MemoryStore())
  const events = new Dispatcher()
  const use = () => useDatabase(db, { cache, events })
  onTestFinished(use())
  onTestFinished(() => db.close())
  /** The statements that `work` runs. */
  const during = async (work: () => unknown) => {
    queries.length = 0
    await work()
    return [...queries]
  }
  return { db, cache, events, during, use }
}

export const range = (length: number) => Array.from({ length }, (_, index) => index + 1)
export const titles = (posts: any[]) => posts.map((post) => post.title)
export const names = (models: any[]) => models.map((one) => one.name)
