import { Controller, DeleteMapping, Middleware, PostMapping } from '@tenonjs/http-server'
import { articleGone } from '../errors/article-gone.js'
import { Article } from '../models/article.js'
import { ArticleReader, type ArticleJson } from '../services/article-reader.js'
import { CurrentUser } from '../services/current-user.js'

@Controller('/api/articles/{article}/favorite')
@Middleware('auth')
export class FavoriteController {
  constructor(
    private readonly user: CurrentUser,
    private readonly reader: ArticleReader,
  ) {}

  @PostMapping()
  async add(article: Article): Promise<ArticleJson> {
    await article.related('fans').attach(this.user.id).catch(articleGone)
    return this.reader.show(article.id)
  }

  @DeleteMapping()
  async remove(article: Article): Promise<ArticleJson> {
    await article.related('fans').detach(this.user.id)
    return this.reader.show(article.id)
  }
}
