import { messageOf, TenonError } from '@tenonjs/contracts'
import { isPromiseLike } from '@tenonjs/support'
import { Eta } from 'eta'
import { toHtml } from './markup.js'
import type { TemplateFolder } from './template-folder.js'

const MAX_DEPTH = 100

/** Eta copies these from each template to its layout and its partials. */
interface RenderState {
  filepath?: string
  depth?: number
}

/** Eta, reading only from `folder` and failing only with errors that name the template. */
export function createEngine(folder: TemplateFolder, cache: boolean): Eta {
  const eta = new Eta({
    cache,
    // Makes compiled templates track the current line, which RuntimeErr reports.
    debug: true,
    autoFilter: true,
    filterFunction: printable as (value: unknown) => string,
    escapeFunction: toHtml,
  })
  const compile = eta.compile.bind(eta)
  const parse = eta.parse.bind(eta)
  const untrimmed = new Eta({ autoTrim: false, debug: true })

  eta.parse = (source) => keepBreaksAfterOutput(parse(source), untrimmed.parse(source))
  eta.readFile = (file) => folder.read(file)
  eta.resolvePath = (name, state: RenderState = {}) => {
    const file = folder.locate(name, state.filepath)
    state.depth = (state.depth ?? 0) + 1
    if (state.depth <= MAX_DEPTH) return file
    const summary = `the view "${folder.nameOf(file)}" is nested more than ${MAX_DEPTH} deep`
    throw new TenonError('TENON_VIEW_TOO_DEEP', summary, {
      hint: 'Look for a layout or a partial that leads back to itself.',
    })
  }
  eta.compile = (source, state) => {
    try {
      return compile(source, state)
    } catch (cause) {
      // Eta appends a line of = signs and the generated code, which are cut off here.
      const reason = messageOf(cause).split(/\n=+\n/)[0]!
      throw new TenonError('TENON_VIEW_SYNTAX', `cannot compile ${state?.filepath}`, {
        details: [reason.replaceAll('\n\n', '\n')],
        hint: 'Correct the template. A partial that uses await needs await includeAsync().',
        cause,
      })
    }
  }
  eta.RuntimeErr = (cause, source, line, file) => {
    // Rethrown as is, so an HttpError keeps its status and a partial's error its file and line.
    if (cause instanceof TenonError) throw cause
    throw new TenonError('TENON_VIEW_FAILED', `${file}:${line} threw: ${messageOf(cause)}`, {
      details: [source.split('\n')[line - 1]?.trim() ?? ''],
      hint: 'Correct the template, or the data that it is given.',
      cause,
    })
  }
  return eta
}

type Ast = ReturnType<Eta['parse']>

/**
 * Eta drops the line break after every tag, or after none. This merges both parses, so that only
 * a tag that runs code loses it. They have the same tags, and `trimmed` lacks texts that it emptied.
 */
function keepBreaksAfterOutput(trimmed: Ast, untrimmed: Ast): Ast {
  let position = 0
  return untrimmed.map((node, index) => {
    const isPresent = typeof trimmed[position] === typeof node
    const trimmedNode = isPresent ? trimmed[position++]! : ''
    const previous = untrimmed[index - 1]
    return typeof previous === 'object' && previous.t === 'e' ? trimmedNode : node
  })
}

function printable(value: unknown): unknown {
  if (!isPromiseLike(value)) return value ?? ''
  // The render fails just below. A rejection on top of that must not end the process.
  value.then(undefined, () => undefined)
  throw new TypeError('a promise cannot be printed, so write "await" before it')
}
