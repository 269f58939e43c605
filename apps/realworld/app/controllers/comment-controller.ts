import { Value } from '@tenonjs/container'
import { HttpResponse } from '@tenonjs/http-message'
import {
  Body,
  Controller,
  DeleteMapping,
  GetMapping,
  Middleware,
  PostMapping,
} from '@tenonjs/http-server'
import type { ConduitConfig } from '../conduit-config.js'
import { NewComment } from '../input/articles.js'
import { Article } from '../models/article.js'
import { Comments, type CommentJson } from '../services/comments.js'

@Controller('/api/articles/{article}/comments')
export class CommentController {
  constructor(
    private readonly comments: Comments,
    @Value('conduit.newCommentStatus')
    private readonly addedStatus: ConduitConfig['newCommentStatus'],
  ) {}

  @GetMapping()
  @Middleware('auth.optional')
  async list(article: Article): Promise<{ comments: CommentJson[] }> {
    return { comments: await this.comments.list(article) }
  }

  @PostMapping()
  @Middleware('auth')
  async add(
    article: Article,
    @Body('comment', NewComment) input: NewComment,
  ): Promise<HttpResponse<{ comment: CommentJson }, 200 | 201>> {
    return HttpResponse.json({ comment: await this.comments.add(article, input) }, this.addedStatus)
  }

  @DeleteMapping('{id:\\d+}')
  @Middleware('auth')
  delete(article: Article, id: number): Promise<void> {
    return this.comments.delete(article, id)
  }
}
