import { BelongsTo, BelongsToMany, column, HasMany, model } from '@tenonjs/model'
import { notFound } from '../errors/api-error.js'
import { User } from './user.js'

const writing = { id: column.id(), authorId: column.string(), body: column.string() }

export class Comment extends model(
  'comments',
  { ...writing, articleId: column.integer() },
  { timestamps: true },
) {
  @BelongsTo(() => User) declare author: User
}

export class Article extends model(
  'articles',
  { ...writing, slug: column.string(), title: column.string(), description: column.string() },
  { timestamps: true },
) {
  @BelongsTo(() => User) declare author: User
  @HasMany(() => Comment) declare comments: Comment[]
  @BelongsToMany(() => User, { table: 'favorites' }) declare fans: User[]

  /** A path names an article by slug. */
  static override async resolveRouteBinding(slug: string): Promise<Article> {
    const article = await Article.query().where({ slug }).first()
    if (!article) throw notFound('article')
    return article
  }
}
