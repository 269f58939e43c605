import { Database } from '@tenonjs/database'
import { Listener } from '@tenonjs/events'
import { ArticleChanged } from '../events/article-changed.js'
import { Tags } from '../services/tags.js'

@Listener(ArticleChanged)
export class ForgetPopularTags {
  constructor(
    private readonly db: Database,
    private readonly tags: Tags,
  ) {}

  // After the commit, so that the transaction never waits for Redis.
  handle(): Promise<void> {
    return this.db.afterCommit(() => this.tags.forgetPopular())
  }
}
