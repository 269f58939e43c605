import type { Samples } from './rounds.js'

/** A Markdown table's lines, each a record from heading to text. */
export type Table = Record<string, string>[]

export type Target = { readonly atLeast: number } | { readonly atMost: number }

export const TENON = 'Tenon'

function quantile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b)
  const position = (sorted.length - 1) * share
  const below = sorted[Math.floor(position)]!
  return below + (sorted[Math.ceil(position)]! - below) * (position % 1)
}

export const figure = (value: number, digits = 0): string =>
  value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits })

export const median = (samples: Samples, name: string, key: string): number =>
  quantile(
    samples.get(name)!.map((sample) => sample[key]!),
    0.5,
  )

/** The median and quartiles of one contender's figure over another's, taken round by round. */
export function ratio(
  samples: Samples,
  key: string,
  [over, under]: readonly [string, string],
  target?: Target,
): string {
  if (over === under) return ''
  const divisors = samples.get(under)!
  const ratios = samples.get(over)!.map((sample, round) => sample[key]! / divisors[round]![key]!)
  const [low, high] = [0.25, 0.75].map((share) => figure(quantile(ratios, share), 2))
  const middle = quantile(ratios, 0.5)
  return `${figure(middle, 2)}× (${low}–${high})${target ? `, ${verdict(middle, target)}` : ''}`
}

/** How many times as much work Tenon does as `peer` in the same CPU time. */
export function speedRatio(samples: Samples, peer: string, atLeast?: number): string {
  return ratio(samples, 'cpu', [peer, TENON], atLeast === undefined ? undefined : { atLeast })
}

export function verdict(value: number, target: Target): string {
  const [met, limit] =
    'atLeast' in target
      ? [value >= target.atLeast, `≥ ${target.atLeast}`]
      : [value <= target.atMost, `≤ ${target.atMost}`]
  return met ? `meets ${limit}` : `**misses ${limit}**`
}

export function markdown(table: Table): string {
  const headings = Object.keys(table[0]!)
  const lines = table.map((line) => headings.map((heading) => line[heading] ?? ''))
  return [headings, headings.map(() => '---'), ...lines]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n')
}
