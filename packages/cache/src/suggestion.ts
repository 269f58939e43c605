import { nearestName } from '@tenonjs/support'

/** A sentence that points from a wrong name to the right ones. */
export function suggestion(name: string, known: readonly string[]): string {
  const nearest = nearestName(name, known)
  if (nearest !== undefined) return `Did you mean "${nearest}"?`
  return known.length > 0 ? `Known: ${[...new Set(known)].join(', ')}.` : 'There is none.'
}
