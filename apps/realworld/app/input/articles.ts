import { z } from 'zod'
import { INVALID, requiredText, text, wrongType } from './fields.js'

const MAX_TAGS = 50
const MAX_PAGE_SIZE = 1000

// An editor with an empty tag field sends [''].
const tagList = z
  .array(text(100).trim(), INVALID)
  .max(MAX_TAGS, `is too long (maximum is ${MAX_TAGS} tags)`)
  .transform((tags) => [...new Set(tags)].filter((tag) => tag !== ''))

export const NewArticle = z.object(
  {
    title: requiredText(500),
    description: requiredText(2000),
    body: requiredText(200_000),
    tagList: tagList.optional(),
  },
  wrongType,
)
export type NewArticle = z.output<typeof NewArticle>

export const ArticleChanges = NewArticle.partial()
export type ArticleChanges = z.output<typeof ArticleChanges>

export const NewComment = z.object({ body: requiredText(20_000) }, wrongType)
export type NewComment = z.output<typeof NewComment>

const count = z.coerce.number(INVALID).int(INVALID)

export const Page = z.object({
  offset: count.min(0, INVALID).default(0),
  limit: count
    .min(1, INVALID)
    .transform((limit) => Math.min(limit, MAX_PAGE_SIZE))
    .default(20),
})
export type Page = z.output<typeof Page>

const filter = text(1000).optional()

export const ArticleSearch = Page.extend({ tag: filter, author: filter, favorited: filter })
export type ArticleSearch = z.output<typeof ArticleSearch>
