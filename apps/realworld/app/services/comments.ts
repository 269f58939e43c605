import { Injectable } from '@tenonjs/container'
import { Database, type Selectable, type Tables } from '@tenonjs/database'
import { forbidden, notFound } from '../errors/api-error.js'
import { articleGone } from '../errors/article-gone.js'
import type { NewComment } from '../input/articles.js'
import type { Article } from '../models/article.js'
import { CurrentUser } from './current-user.js'
import { Profiles, type ProfileJson } from './profiles.js'

const MAX_LISTED = 1000
/** PostgreSQL refuses to compare an integer column with anything larger. */
const MAX_ID = 2 ** 31 - 1

export interface CommentJson {
  id: number
  createdAt: Date
  updatedAt: Date
  body: string
  author: ProfileJson
}

@Injectable()
export class Comments {
  constructor(
    private readonly db: Database,
    private readonly user: CurrentUser,
    private readonly profiles: Profiles,
  ) {}

  async list(article: Article): Promise<CommentJson[]> {
    const rows = await this.db
      .selectFrom('comments')
      .selectAll()
      .where('article_id', '=', article.id)
      .orderBy('id', 'desc')
      .limit(MAX_LISTED)
      .execute()
    const profileOf = await this.profiles.load(rows.map((row) => row.author_id))
    return rows.map((row) => toJson(row, profileOf(row.author_id)))
  }

  async add(article: Article, { body }: NewComment): Promise<CommentJson> {
    const now = new Date()
    const userId = this.user.id
    const row = await this.db
      .insertInto('comments')
      .values({ body, article_id: article.id, author_id: userId, created_at: now, updated_at: now })
      .returningAll()
      .executeTakeFirstOrThrow()
      .catch(articleGone)
    return toJson(row, await this.profiles.show({ userId }))
  }

  async delete(article: Article, id: number): Promise<void> {
    if (id > MAX_ID) throw notFound('comment')
    const comment = await this.db
      .selectFrom('comments')
      .select('author_id')
      .where('id', '=', id)
      .where('article_id', '=', article.id)
      .executeTakeFirstOrThrow(() => notFound('comment'))
    if (comment.author_id !== this.user.id) throw forbidden('comment')
    await this.db.deleteFrom('comments').where('id', '=', id).execute()
  }
}

function toJson(row: Selectable<Tables['comments']>, author: ProfileJson): CommentJson {
  return {
    id: row.id,
    createdAt: new Date(row.created_at),
    updatedAt: new Date(row.updated_at),
    body: row.body,
    author,
  }
}
