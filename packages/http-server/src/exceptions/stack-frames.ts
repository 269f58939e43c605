import { readFile, stat } from 'node:fs/promises'
import { isAbsolute, relative, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

export interface StackFrame {
  /** The function's name, if it has one. */
  readonly name: string
  /** The file, line and column. An app's file is relative to its folder. */
  readonly location: string
  /** Absent for Node's own code and for evaluated code. */
  readonly file?: string
  readonly line: number
  readonly isApp: boolean
}

const SOURCE_FILE = /\.[cm]?[jt]sx?$/
const MAX_SOURCE_BYTES = 2_000_000
const MAX_LINE_LENGTH = 300
const CONTEXT_LINES = 4

/** An error's frames. The `tenon` command turns on source maps, so they name the TypeScript files. */
export function stackFrames({ stack = '', message }: Error, appFolder: string): StackFrame[] {
  // The message is skipped: it may quote user input that looks like a frame and names any file.
  const lines = stack.replace(message, '').split('\n')
  return lines.flatMap((text) => {
    const [, name = '', inParentheses, bare] =
      /^\s+at (?:(.+?) \((.+)\)|(?:async )?(.+))$/.exec(text) ?? []
    const location = inParentheses ?? bare
    return location === undefined ? [] : [toFrame(name, location, appFolder)]
  })
}

function toFrame(name: string, location: string, appFolder: string): StackFrame {
  const [, path = '', line = '0', column] = /^(.+):(\d+):(\d+)$/.exec(location) ?? []
  const file = path.startsWith('file:///') ? fileURLToPath(path) : path
  if (!isAbsolute(file)) return { name, location, line: 0, isApp: false }
  const fromApp = relative(appFolder, file)
  const isApp =
    !isAbsolute(fromApp) &&
    !fromApp.split(sep).some((folder) => folder === '..' || folder === 'node_modules')
  const shown = isApp ? fromApp : file.split(`node_modules${sep}`).at(-1)!
  return { name, location: `${shown}:${line}:${column}`, file, line: Number(line), isApp }
}

/** The lines around a frame with their numbers, or none if its file cannot be read. */
export async function sourceExcerpt({ file, line }: StackFrame): Promise<[number, string][]> {
  if (file === undefined || !SOURCE_FILE.test(file)) return []
  try {
    if ((await stat(file)).size > MAX_SOURCE_BYTES) return []
    const first = Math.max(1, line - CONTEXT_LINES)
    const lines = (await readFile(file, 'utf8'))
      .trimEnd()
      .split(/\r?\n/)
      .slice(first - 1, line + CONTEXT_LINES)
    return lines.map((text, offset) => [first + offset, text.slice(0, MAX_LINE_LENGTH)])
  } catch {
    return []
  }
}
