/** One row's text. */
export interface SearchDocument {
  readonly key: string
  readonly fields: readonly {
    readonly name: string
    readonly text: string
    readonly weight: number
  }[]
}

/** Keeps and searches indexes, one for each model's table. `@tenonjs/search/testing` checks one. */
export interface SearchEngine {
  /** Adds documents, and replaces those with the same key. */
  update(index: string, documents: readonly SearchDocument[]): Promise<void>
  /** A key that is not there is no error. */
  delete(index: string, keys: readonly string[]): Promise<void>
  /** Empties one index. */
  flush(index: string): Promise<void>
  /** The keys of the documents that hold every word, the best first. No text is an operator. */
  search(index: string, text: string, options: { readonly limit: number }): Promise<string[]>
}
