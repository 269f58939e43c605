import { Injectable, Value } from '@tenonjs/container'
import { Database, type Tables } from '@tenonjs/database'
import type { SelectQueryBuilder } from 'kysely'
import { notFound } from '../errors/api-error.js'
import type { ArticleSearch, Page } from '../input/articles.js'
import { CurrentUser } from './current-user.js'
import { Profiles, type ProfileJson } from './profiles.js'
import { Tags } from './tags.js'

const MAX_BODIES = 100

interface EntryJson {
  slug: string
  title: string
  description: string
  body: string | undefined
  tagList: string[]
  createdAt: Date
  updatedAt: Date
  favorited: boolean
  favoritesCount: number
  author: ProfileJson
}

export interface ArticleJson {
  article: EntryJson
}

export interface ArticlesJson {
  articles: EntryJson[]
  articlesCount: number
}

type ArticleQuery = SelectQueryBuilder<Tables, 'articles', object>

/** Reads articles as the current user sees them. A longer page takes no more queries. */
@Injectable()
export class ArticleReader {
  constructor(
    private readonly db: Database,
    private readonly user: CurrentUser,
    private readonly profiles: Profiles,
    private readonly tags: Tags,
    @Value('conduit.bodiesInLists') private readonly bodiesInLists: boolean,
  ) {}

  async show(id: number): Promise<ArticleJson> {
    const query = this.db.selectFrom('articles').where('id', '=', id)
    const [article] = await this.#entries(query, true)
    if (!article) throw notFound('article')
    return { article }
  }

  search({ tag, author, favorited, ...page }: ArticleSearch): Promise<ArticlesJson> {
    const { db } = this
    const users = db.selectFrom('users')
    let query = db.selectFrom('articles')
    if (tag) {
      const tagged = db.selectFrom('article_tags').where('tag', '=', tag)
      query = query.where('id', 'in', tagged.select('article_id'))
    }
    if (author) {
      query = query.where('author_id', 'in', users.where('username', '=', author).select('id'))
    }
    if (favorited) {
      const liked = users.innerJoin('favorites', 'user_id', 'id').where('username', '=', favorited)
      query = query.where('id', 'in', liked.select('article_id'))
    }
    return this.#page(query, page)
  }

  feed(page: Page): Promise<ArticlesJson> {
    const follows = this.db.selectFrom('follows').where('follower_id', '=', this.user.id)
    const query = this.db.selectFrom('articles')
    return this.#page(query.where('author_id', 'in', follows.select('followed_id')), page)
  }

  async #page(query: ArticleQuery, { limit, offset }: Page): Promise<ArticlesJson> {
    const size = this.bodiesInLists ? Math.min(limit, MAX_BODIES) : limit
    const [articles, { count }] = await Promise.all([
      this.#entries(query.orderBy('id', 'desc').limit(size).offset(offset), this.bodiesInLists),
      query.select(({ fn }) => fn.countAll().as('count')).executeTakeFirstOrThrow(),
    ])
    return { articles, articlesCount: Number(count) }
  }

  async #entries(query: ArticleQuery, withBodies: boolean): Promise<EntryJson[]> {
    const rows = await query
      .select(['id', 'author_id', 'slug', 'title', 'description', 'created_at', 'updated_at'])
      .$if(withBodies, (articles) => articles.select('body'))
      .select((article) => {
        const favorites = article
          .selectFrom('favorites')
          .whereRef('article_id', '=', 'articles.id')
          .select(({ fn }) => fn.countAll().as('count'))
        return [favorites.as('all'), favorites.where('user_id', '=', this.user.idOrNull).as('own')]
      })
      .execute()
    const profileOf = await this.profiles.load(rows.map((row) => row.author_id))
    const tags = await this.tags.of(rows.map((row) => row.id))
    return rows.map((row) => ({
      slug: row.slug,
      title: row.title,
      description: row.description,
      body: row.body,
      tagList: tags.get(row.id) ?? [],
      createdAt: new Date(row.created_at),
      updatedAt: new Date(row.updated_at),
      favorited: Number(row.own) > 0,
      favoritesCount: Number(row.all),
      author: profileOf(row.author_id),
    }))
  }
}
