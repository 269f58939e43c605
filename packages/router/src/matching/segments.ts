import type { Part } from '../patterns/parse-pattern.js'

/** The parts between two slashes. */
export type Segment = readonly Part[]

export function toSegments(parts: readonly Part[]): Segment[] {
  const segments: Part[][] = [[]]
  for (const part of parts) {
    const [first, ...others] = typeof part === 'string' ? part.split('/') : [part]
    if (first) segments.at(-1)!.push(first)
    for (const text of others) segments.push(text ? [text] : [])
  }
  return segments.slice(1)
}

/** The segment's text, if it has no placeholder. */
export function fixedText(segment: Segment): string | undefined {
  return segment.every((part) => typeof part === 'string') ? segment.join('') : undefined
}

export function spansSegments(segment: Segment): boolean {
  return segment.some((part) => typeof part !== 'string' && part.constraint?.spansSegments)
}

/** Whether it is fixed text, or one placeholder that can be checked with no other text in view. */
export function standsAlone(segment: Segment): boolean {
  const [part, ...others] = segment
  if (others.length > 0 || spansSegments(segment)) return false
  return typeof part !== 'object' || !part.constraint?.looksAround
}
