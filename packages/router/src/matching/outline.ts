import type { Part, Placeholder } from '../patterns/parse-pattern.js'

/** Any one segment. */
export const ONE = ':'
/** All remaining segments. */
export const REST = '*'

/** A form's segments as the index sees them: text, `ONE` or `REST`. It fits more than the form. */
export type Outline = readonly string[]

/** find-my-way gives these a meaning in a route, so a segment with one is left to the regex. */
const RESERVED = /[:*%(]/

function toSegments(parts: readonly Part[]): Part[][] {
  const segments: Part[][] = [[]]
  for (const part of parts) {
    const [first, ...others] = typeof part === 'string' ? part.split('/') : [part]
    if (first) segments.at(-1)!.push(first)
    for (const text of others) segments.push(text ? [text] : [])
  }
  return segments.slice(1)
}

const isText = (part: Part): part is string => typeof part === 'string' && !RESERVED.test(part)

const spans = (part: Part): boolean => typeof part !== 'string' && !!part.constraint?.spansSegments

export function outlineOf(parts: readonly Part[]): Outline {
  const outline: string[] = []
  for (const segment of toSegments(parts)) {
    if (segment.some(spans)) return [...outline, REST]
    outline.push(segment.every(isText) ? segment.join('') : ONE)
  }
  return outline
}

/** Whether each `ONE` of the outline is a whole placeholder that can be checked by itself. */
export function isSegmentwise(parts: readonly Part[]): boolean {
  const standsAlone = (part: Part): part is Placeholder =>
    typeof part !== 'string' && !spans(part) && !part.constraint?.looksAround
  return toSegments(parts).every(
    (segment) => segment.every(isText) || (segment.length === 1 && standsAlone(segment[0]!)),
  )
}

const breadth = (segment: string): number => (segment === REST ? 2 : segment === ONE ? 1 : 0)

/**
 * Whether a path that the index leads to `found` could also fit `other`. The index prefers the
 * narrower segment, from the left, so an outline that it would have preferred cannot fit.
 */
export function mayAlsoFit(found: Outline, other: Outline): boolean {
  let broader = false
  for (let index = 0; index < found.length && index < other.length; index++) {
    const mine = found[index]!
    const theirs = other[index]!
    if (theirs === REST) return true
    if (mine === theirs) continue
    const difference = breadth(theirs) - breadth(mine)
    if (difference === 0 || (difference < 0 && !broader)) return false
    if (mine === REST) return true
    broader = true
  }
  return found.length === other.length
}
