import { HttpResponse } from '@tenonjs/http-message'
import {
  Body,
  Controller,
  DeleteMapping,
  GetMapping,
  Middleware,
  PostMapping,
  PutMapping,
  Query,
} from '@tenonjs/http-server'
import { ArticleChanges, ArticleSearch, NewArticle, Page } from '../input/articles.js'
import { Article } from '../models/article.js'
import { ArticleReader, type ArticleJson, type ArticlesJson } from '../services/article-reader.js'
import { ArticleWriter } from '../services/article-writer.js'

@Controller('/api/articles')
export class ArticleController {
  constructor(
    private readonly reader: ArticleReader,
    private readonly writer: ArticleWriter,
  ) {}

  @GetMapping()
  @Middleware('auth.optional')
  search(@Query(ArticleSearch) search: ArticleSearch): Promise<ArticlesJson> {
    return this.reader.search(search)
  }

  @GetMapping('feed')
  @Middleware('auth')
  feed(@Query(Page) page: Page): Promise<ArticlesJson> {
    return this.reader.feed(page)
  }

  @GetMapping('{article}')
  @Middleware('auth.optional')
  show(article: Article): Promise<ArticleJson> {
    return this.reader.show(article.id)
  }

  @PostMapping()
  @Middleware('auth')
  async create(
    @Body('article', NewArticle) input: NewArticle,
  ): Promise<HttpResponse<ArticleJson, 201>> {
    const id = await this.writer.create(input)
    return HttpResponse.json(await this.reader.show(id), 201)
  }

  @PutMapping('{article}')
  @Middleware('auth')
  async update(
    article: Article,
    @Body('article', ArticleChanges) changes: ArticleChanges,
  ): Promise<ArticleJson> {
    await this.writer.update(article, changes)
    return this.reader.show(article.id)
  }

  @DeleteMapping('{article}')
  @Middleware('auth')
  delete(article: Article): Promise<void> {
    return this.writer.delete(article)
  }
}
