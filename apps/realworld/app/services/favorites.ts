import { Injectable } from '@tenonjs/container'
import { Database } from '@tenonjs/database'
import { articleGone } from '../errors/article-gone.js'
import type { Article } from '../models/article.js'
import { CurrentUser } from './current-user.js'

@Injectable()
export class Favorites {
  constructor(
    private readonly db: Database,
    private readonly user: CurrentUser,
  ) {}

  async add(article: Article): Promise<void> {
    await this.db
      .insertInto('favorites')
      .values({ article_id: article.id, user_id: this.user.id })
      .onConflict((conflict) => conflict.doNothing())
      .execute()
      .catch(articleGone)
  }

  async remove(article: Article): Promise<void> {
    await this.db
      .deleteFrom('favorites')
      .where('article_id', '=', article.id)
      .where('user_id', '=', this.user.id)
      .execute()
  }
}
