/** Gives `undefined` if the work fails with one of `codes`. */
export async function ignoring<T>(codes: string[], work: Promise<T>): Promise<T | undefined> {
  try {
    return await work
  } catch (error) {
    if (codes.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined
    throw error
  }
}

export const unlessMissing = <T>(work: Promise<T>): Promise<T | undefined> =>
  ignoring(['ENOENT'], work)
