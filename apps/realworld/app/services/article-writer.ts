import { Injectable } from '@tenonjs/container'
import { Database, QueryError, Transactional } from '@tenonjs/database'
import { EventDispatcher } from '@tenonjs/events'
import { forbidden, notFound } from '../errors/api-error.js'
import { ArticleChanged } from '../events/article-changed.js'
import type { ArticleChanges, NewArticle } from '../input/articles.js'
import { Article } from '../models/article.js'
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
    const { id } = await this.#withFreeSlug(text.title, (slug) =>
      Article.create({ ...text, slug, authorId: this.user.id }),
    )
    await this.tags.replace(id, tagList)
    await this.events.dispatch(new ArticleChanged(id))
    return id
  }

  @Transactional()
  async update(article: Article, { title, tagList, ...text }: ArticleChanges): Promise<void> {
    this.#assertAuthor(article)
    const row = Article.query().where({ id: article.id })
    // Later than before, even within one millisecond.
    const updatedAt = new Date(Math.max(Date.now(), article.updatedAt.getTime() + 1))
    // This locks the row, so edits that overlap replace the tags in turn.
    if ((await row.update({ ...text, updatedAt })) === 0) throw notFound('article')
    if (title !== undefined && title !== article.title) {
      await this.#withFreeSlug(title, (slug) => row.update({ title, slug, updatedAt }))
    }
    if (tagList) await this.tags.replace(article.id, tagList)
    await this.events.dispatch(new ArticleChanged(article.id))
  }

  async delete(article: Article): Promise<void> {
    this.#assertAuthor(article)
    await article.delete()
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
