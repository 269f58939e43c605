import { Cacheable, CacheEvict } from '@tenonjs/cache'
import { Injectable } from '@tenonjs/container'
import { Database } from '@tenonjs/database'
import type { Expression } from 'kysely'

const MAX_POPULAR = 1000

@Injectable()
export class Tags {
  constructor(private readonly db: Database) {}

  @Cacheable({ prefix: 'popular-tags', ttl: '5m' })
  async popular(): Promise<string[]> {
    const rows = await this.db
      .selectFrom('article_tags')
      .select('tag')
      .groupBy('tag')
      .orderBy(({ fn }) => fn.countAll(), 'desc')
      .orderBy('tag')
      .limit(MAX_POPULAR)
      .execute()
    return rows.map(({ tag }) => tag)
  }

  @CacheEvict({ prefix: 'popular-tags' })
  async forgetPopular(): Promise<void> {}

  /** A subquery for the articles with a tag. */
  articleIds(tag: string): Expression<unknown> {
    return this.db.selectFrom('article_tags').where('tag', '=', tag).select('article_id')
  }

  /** Each article's tags. They are sorted here, as databases differ in how they order text. */
  async of(articleIds: readonly number[]): Promise<Map<number, string[]>> {
    const lists = new Map<number, string[]>(articleIds.map((id) => [id, []]))
    if (lists.size === 0) return lists
    const rows = await this.db
      .selectFrom('article_tags')
      .selectAll()
      .where('article_id', 'in', articleIds)
      .execute()
    for (const row of rows) lists.get(row.article_id)?.push(row.tag)
    for (const list of lists.values()) list.sort()
    return lists
  }

  async replace(articleId: number, tags: readonly string[]): Promise<void> {
    await this.db.deleteFrom('article_tags').where('article_id', '=', articleId).execute()
    const rows = tags.map((tag) => ({ article_id: articleId, tag }))
    if (rows.length > 0) await this.db.insertInto('article_tags').values(rows).execute()
  }
}
