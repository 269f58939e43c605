import { Injectable } from '@tenonjs/container'
import { Database } from '@tenonjs/database'
import type { ModelResolver } from '@tenonjs/http-server'
import { notFound } from '../errors/api-error.js'

/** The article whose slug is in the path. */
export class Article {
  constructor(
    readonly id: number,
    readonly authorId: string,
    readonly title: string,
    readonly updatedAt: Date,
  ) {}
}

@Injectable()
export class ArticleResolver implements ModelResolver<Article> {
  constructor(private readonly db: Database) {}

  async resolveRouteBinding(slug: string): Promise<Article> {
    const row = await this.db
      .selectFrom('articles')
      .select(['id', 'author_id', 'title', 'updated_at'])
      .where('slug', '=', slug)
      .executeTakeFirstOrThrow(() => notFound('article'))
    return new Article(row.id, row.author_id, row.title, new Date(row.updated_at))
  }
}
