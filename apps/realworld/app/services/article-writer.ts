import { Injectable } from '@tenonjs/container'
import { Database, QueryError, Transactional } from '@tenonjs/database'
import { EventDispatcher } from '@tenonjs/events'
import { forbidden, notFound } from '../errors/api-error.js'
import { ArticleChanged } from '../events/article-changed.js'
import type { ArticleChanges, NewArticle } from '../input/articles.js'
import type { Article } from '../models/article.js'
import { CurrentUser } from './current-user.js'
import { plainSlug, randomSlug } from './slugs.js'
import { Tags } from './tags.js'

@Injectable()
export class ArticleWriter {
  constructor(
    private readonly db: Database,
    private readonly user: CurrentUser,
    private readonly tags: Tags,
    private readonly events: EventDispatcher,
  ) {}

  /** Gives the new article's id. */
  @Transactional()
  async create({ tagList = [], ...text }: NewArticle): Promise<number> {
    const now = new Date()
    const { id } = await this.#withFreeSlug(text.title, (slug) =>
      this.db
        .insertInto('articles')
        .values({ ...text, slug, author_id: this.user.id, created_at: now, updated_at: now })
        .returning('id')
        .executeTakeFirstOrThrow(),
    )
    await this.tags.replace(id, tagList)
    await this.events.dispatch(new ArticleChanged(id))
    return id
  }

  @Transactional()
  async update(article: Article, { title, tagList, ...text }: ArticleChanges): Promise<void> {
    this.#assertAuthor(article)
    const row = this.db.updateTable('articles').where('id', '=', article.id)
    // Later than before, even within one millisecond.
    const now = new Date(Math.max(Date.now(), article.updatedAt.getTime() + 1))
    // This locks the row, so edits that overlap replace the tags in turn.
    await row
      .set({ ...text, updated_at: now })
      .returning('id')
      .executeTakeFirstOrThrow(() => notFound('article'))
    if (title !== undefined && title !== article.title) {
      await this.#withFreeSlug(title, (slug) => row.set({ title, slug }).execute())
    }
    if (tagList) await this.tags.replace(article.id, tagList)
    await this.events.dispatch(new ArticleChanged(article.id))
  }

  async delete(article: Article): Promise<void> {
    this.#assertAuthor(article)
    await this.db.deleteFrom('articles').where('id', '=', article.id).execute()
    await this.events.dispatch(new ArticleChanged(article.id))
  }

  #assertAuthor(article: Article): void {
    if (article.authorId !== this.user.id) throw forbidden('article')
  }

  async #withFreeSlug<T>(title: string, write: (slug: string) => Promise<T>): Promise<T> {
    try {
      return await this.db.transaction(() => write(plainSlug(title)), { savepoint: true })
    } catch (error) {
      // A conflict is a deadlock: two articles are taking each other's slug.
      if (!(error instanceof QueryError && ['unique', 'conflict'].includes(error.kind))) throw error
      return write(randomSlug(title))
    }
  }
}
