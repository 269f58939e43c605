/** An article was written, edited or deleted. Its transaction may still be open. */
export class ArticleChanged {
  constructor(readonly id: number) {}
}
