import type { HttpRouter } from '@tenonjs/http-server'
import { Article, ArticleResolver } from '../app/models/article.js'
import { Profile, ProfileResolver } from '../app/models/profile.js'

// The controllers add the routes. `tenon describe:routes` lists them.
export default (router: HttpRouter): void => {
  router.model(Article, ArticleResolver)
  router.model(Profile, ProfileResolver)
}
