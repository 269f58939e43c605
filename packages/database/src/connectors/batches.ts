/** Groups rows into lists of `size`. */
export async function* batches(
  rows: AsyncIterable<unknown> | Iterable<unknown>,
  size: number,
): AsyncGenerator<unknown[]> {
  let batch: unknown[] = []
  for await (const row of rows) {
    if (batch.push(row) < size) continue
    yield batch
    batch = []
  }
  if (batch.length > 0) yield batch
}
