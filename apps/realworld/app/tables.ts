import type { ColumnType, Generated } from '@tenonjs/database'

/** PostgreSQL reads a time as a Date, and SQLite as ISO text. */
type Timestamp = ColumnType<Date | string, Date, Date>

interface Writing {
  id: Generated<number>
  author_id: string
  body: string
  created_at: Timestamp
  updated_at: Timestamp
}

declare module '@tenonjs/database' {
  interface Tables {
    users: {
      id: string
      username: string
      email: string
      password_hash: string
      bio: Generated<string>
      image: Generated<string>
    }
    follows: { follower_id: string; followed_id: string }
    articles: Writing & { slug: string; title: string; description: string }
    article_tags: { article_id: number; tag: string }
    favorites: { article_id: number; user_id: string }
    comments: Writing & { article_id: number }
  }
}
