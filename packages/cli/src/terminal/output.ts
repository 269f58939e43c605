import { inspect, styleText } from 'node:util'
import { sanitizeError, TenonError, type CommandOutput } from '@tenonjs/contracts'

type Style = 'bold' | 'dim' | 'green' | 'yellow' | 'red'

/** Styles text for a terminal, and leaves it plain for a pipe or under NO_COLOR. */
export function paint(
  style: Style,
  text: string,
  stream: NodeJS.WriteStream = process.stdout,
): string {
  return stream.isTTY && stream.hasColors()
    ? styleText(style, text, { validateStream: false })
    : text
}

const write = (stream: NodeJS.WriteStream, text: string, style?: Style): void =>
  void stream.write(`${style ? paint(style, text, stream) : text}\n`)

export const output: CommandOutput = {
  line: (text = '') => write(process.stdout, text),
  success: (text) => write(process.stdout, text, 'green'),
  warn: (text) => write(process.stderr, text, 'yellow'),
  error: (text) => write(process.stderr, text, 'red'),
  json: (value) => write(process.stdout, JSON.stringify(value, null, 2) ?? 'null'),
  table(headers, rows) {
    const cells = [headers, ...rows].map((row) =>
      row.map((cell) => String(cell).replaceAll(/\p{Cc}/gu, ' ')),
    )
    const widths = headers.map((_, column) =>
      cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
    )
    for (const [index, row] of cells.entries()) {
      const text = row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')
      write(process.stdout, text.trimEnd(), index === 0 ? 'bold' : undefined)
    }
  },
}

const MAX_FRAMES = 8
const MAX_CAUSES = 10
const FRAMEWORK =
  /node:|[\\/]node_modules[\\/]|[\\/]packages[\\/][\w-]+[\\/]dist[\\/]|<anonymous>\)|\(index \d+\)/

/** Tenon's errors as they read, with the lines of the app's own code that led to them. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof TenonError)) return inspect(sanitizeError(error))
  let origin: Error = error
  for (let depth = 0; origin.cause instanceof Error && depth < MAX_CAUSES; depth++)
    origin = origin.cause
  const frames = (origin.stack ?? '')
    .split('\n')
    .filter((line) => /^\s+at /.test(line) && !FRAMEWORK.test(line))
  return [error.message, ...frames.slice(0, MAX_FRAMES)].join('\n')
}
