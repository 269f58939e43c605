import { Controller, DeleteMapping, Middleware, PostMapping } from '@tenonjs/http-server'
import { Article } from '../models/article.js'
import { ArticleReader, type ArticleJson } from '../services/article-reader.js'
import { Favorites } from '../services/favorites.js'

@Controller('/api/articles/{article}/favorite')
@Middleware('auth')
export class FavoriteController {
  constructor(
    private readonly favorites: Favorites,
    private readonly reader: ArticleReader,
  ) {}

  @PostMapping()
  async add(article: Article): Promise<ArticleJson> {
    await this.favorites.add(article)
    return this.reader.show(article.id)
  }

  @DeleteMapping()
  async remove(article: Article): Promise<ArticleJson> {
    await this.favorites.remove(article)
    return this.reader.show(article.id)
  }
}
