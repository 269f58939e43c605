import { Injectable, Value } from '@tenonjs/container'
import type { ModelQuery } from '@tenonjs/model'
import { notFound } from '../errors/api-error.js'
import type { ArticleSearch, Page } from '../input/articles.js'
import { Article } from '../models/article.js'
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

/** Reads articles as the current user sees them. A longer page takes no more queries. */
@Injectable()
export class ArticleReader {
  constructor(
    private readonly profiles: Profiles,
    private readonly tags: Tags,
    @Value('conduit.bodiesInLists') private readonly bodiesInLists: boolean,
  ) {}

  async show(id: number): Promise<ArticleJson> {
    const [article] = await this.#entries(Article.query().where({ id }), true)
    if (!article) throw notFound('article')
    return { article }
  }

  search({ tag, author, favorited, ...page }: ArticleSearch): Promise<ArticlesJson> {
    const query = Article.query()
      .when(tag, (all, name) => all.where('id', 'in', this.tags.articleIds(name)))
      .when(author, (all, username) => all.whereHas('author', (users) => users.where({ username })))
      .when(favorited, (all, username) =>
        all.whereHas('fans', (users) => users.where({ username })),
      )
    return this.#page(query, page)
  }

  feed(page: Page): Promise<ArticlesJson> {
    const followed = Article.query().whereHas('author', (users) =>
      users.whereHas('followers', this.profiles.onlyMe),
    )
    return this.#page(followed, page)
  }

  async #page(query: ModelQuery<Article>, { limit, offset }: Page): Promise<ArticlesJson> {
    const size = this.bodiesInLists ? Math.min(limit, MAX_BODIES) : limit
    const [articles, articlesCount] = await Promise.all([
      this.#entries(query.orderBy('id', 'desc').limit(size).offset(offset), this.bodiesInLists),
      query.count(),
    ])
    return { articles, articlesCount }
  }

  async #entries(query: ModelQuery<Article>, withBodies: boolean): Promise<EntryJson[]> {
    const articles = await query
      .when(!withBodies, (all) =>
        all.select('slug', 'title', 'description', 'createdAt', 'updatedAt'),
      )
      .with('author', this.profiles.withFollowing)
      .withCount('fans')
      .withCount('fans', this.profiles.onlyMe, 'own')
      .get()
    const tags = await this.tags.of(articles.map(({ id }) => id))
    return articles.map((article) => ({
      slug: article.slug,
      title: article.title,
      description: article.description,
      body: article.body,
      tagList: tags.get(article.id) ?? [],
      createdAt: article.createdAt,
      updatedAt: article.updatedAt,
      favorited: article.own > 0,
      favoritesCount: article.fansCount,
      author: this.profiles.toJson(article.author),
    }))
  }
}
