import { randomBytes } from 'node:crypto'

const MAX_LENGTH = 100

/** The title in a form for URLs. `feed` is another route's. */
export function plainSlug(title: string): string {
  const slug = title
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll(/[\p{Mark}'’]/gu, '')
    .replaceAll(/[^a-z\d]+/g, '-')
    .slice(0, MAX_LENGTH)
    .replaceAll(/^-|-$/g, '')
  return slug === 'feed' ? 'feed-article' : slug || 'article'
}

/** For a title whose plain slug is taken. */
export function randomSlug(title: string): string {
  return `${plainSlug(title)}-${randomBytes(6).toString('hex')}`
}
