import { parseArgs } from 'node:util'

export interface Options {
  readonly rows: readonly string[]
  readonly rounds: number
  readonly nodeMajors: readonly number[]
}

const MAX_ROUNDS = 99

function wholeNumber(flag: string, text: string, least: number, most: number): number {
  const value = Number(text)
  if (Number.isInteger(value) && value >= least && value <= most) return value
  throw new RangeError(`--${flag} takes a whole number from ${least} to ${most}, not "${text}"`)
}

export function readOptions(knownRows: readonly string[]): Options {
  const { values } = parseArgs({
    options: {
      rows: { type: 'string', default: knownRows.join() },
      rounds: { type: 'string', default: '9' },
      node: { type: 'string', default: '20,24' },
    },
  })
  const rows = values.rows.split(',')
  const unknown = rows.find((row) => !knownRows.includes(row))
  if (unknown !== undefined) {
    throw new RangeError(`There is no row "${unknown}". Choose from ${knownRows.join(', ')}`)
  }
  return {
    rows,
    rounds: wholeNumber('rounds', values.rounds, 1, MAX_ROUNDS),
    nodeMajors: values.node.split(',').map((major) => wholeNumber('node', major, 20, 99)),
  }
}
