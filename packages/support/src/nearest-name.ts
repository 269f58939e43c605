import { distance } from 'fastest-levenshtein'

const simplify = (name: string): string => name.toLowerCase().replaceAll(/[-_]/g, '')

/** The candidate that `name` is most likely a misspelling of, if any is close. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = simplify(name)
  let best: string | undefined
  let bestDistance = Math.max(2, Math.floor(wanted.length / 2)) + 1
  for (const candidate of candidates) {
    const edits = distance(wanted, simplify(candidate))
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits]
  }
  return best
}
