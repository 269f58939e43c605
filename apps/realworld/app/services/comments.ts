import { Injectable } from '@tenonjs/container'
import { forbidden, notFound } from '../errors/api-error.js'
import { articleGone } from '../errors/article-gone.js'
import type { NewComment } from '../input/articles.js'
import type { Article, Comment } from '../models/article.js'
import { CurrentUser } from './current-user.js'
import { Profiles, type ProfileJson } from './profiles.js'

const MAX_LISTED = 1000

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
    private readonly user: CurrentUser,
    private readonly profiles: Profiles,
  ) {}

  async list(article: Article): Promise<CommentJson[]> {
    const newest = article.related('comments').orderBy('id', 'desc').limit(MAX_LISTED)
    const comments = await newest.with('author', this.profiles.withFollowing).get()
    return comments.map((comment) => this.#toJson(comment))
  }

  async add(article: Article, { body }: NewComment): Promise<CommentJson> {
    const comment = await article
      .related('comments')
      .create({ body, authorId: this.user.id })
      .catch(articleGone)
    return this.#toJson(await comment.load('author', this.profiles.withFollowing))
  }

  async delete(article: Article, id: number): Promise<void> {
    const comment = await article.related('comments').find(id)
    if (!comment) throw notFound('comment')
    if (comment.authorId !== this.user.id) throw forbidden('comment')
    await comment.delete()
  }

  #toJson({ id, createdAt, updatedAt, body, author }: Comment): CommentJson {
    return { id, createdAt, updatedAt, body, author: this.profiles.toJson(author) }
  }
}
