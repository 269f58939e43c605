export {}

declare module '@tenonjs/database' {
  /** The table that has no model, since its key is two columns. */
  interface Tables {
    article_tags: { article_id: number; tag: string }
  }
}
