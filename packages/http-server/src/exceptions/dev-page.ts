import { sanitizeError } from '@tenonjs/contracts'
import type { HttpRequest } from '@tenonjs/http-message'
import { escapeHtml, htmlPage } from './html.js'
import { maskedRequest, type MaskedRequest } from './masked-request.js'
import { sourceExcerpt, stackFrames, type StackFrame } from './stack-frames.js'

const MAX_ERRORS = 10
const MAX_EXCERPTS = 5
const MAX_MESSAGE_LENGTH = 10_000

const STYLE = `
:root{--red:#b3261e;--muted:#666;--line:#8884}
@media(prefers-color-scheme:dark){:root{--red:#f2a09a;--muted:#aaa}}
body{margin-top:2.5rem}
h1,h2{line-height:1.25;margin:.3rem 0 1rem}h1{font-size:1.7rem}h2{font-size:1.25rem}
h3{font-size:1rem;margin:1.2rem 0 .3rem}
section{border-top:1px solid var(--line);margin-top:1.5rem;padding-top:1.5rem}
code,pre,table,summary b,li{font:.85rem/1.6 ui-monospace,monospace}
small,summary,footer,.number{color:var(--muted)}footer{margin-top:2rem;font-size:.85rem}
.kind{margin:0;color:var(--red);font-weight:600}
.hint{border-left:4px solid #d99a1b;background:#d99a1b22}
details{margin:.6rem 0}summary{cursor:pointer}summary b{color:CanvasText;font-weight:600}
.source{margin:.4rem 0;padding:.5rem 0;border-radius:.4rem;background:#8881}
.source>span{display:grid;grid-template-columns:3.5rem 1fr;gap:1rem}
.number{text-align:right;user-select:none}.failed{background:#e5484d33}
table{border-collapse:collapse;width:100%}
th,td{border-top:1px solid var(--line);padding:.2rem .5rem .2rem 0;text-align:left;vertical-align:top}
th{width:30%;color:var(--muted);font-weight:400}`

/** The development error page: each error of the chain with its source, then the request. */
export async function renderDevPage(
  thrown: unknown,
  status: number,
  request: HttpRequest,
  appFolder: string,
): Promise<string> {
  const { sections, mask } = maskedRequest(request)
  const error = sanitizeError(thrown)
  const chain = causeChain(error).slice(0, MAX_ERRORS)
  const errors = await Promise.all(
    chain.map((each, index) => errorSection(each, index > 0, mask, appFolder)),
  )
  const requestLine = mask(`${request.method} ${request.basePath}${request.pathname}`)
  const body = [
    `<code>${status} · ${escapeHtml(requestLine)}</code>`,
    ...errors,
    `<section><h2>Request</h2>${sections.map(table).join('')}</section>`,
    '<footer>Only clients on this machine see this page. <code>exceptions.devPage</code> turns it off.</footer>',
  ]
  return htmlPage(
    `${status} ${mask(error.message).split('\n')[0]!.slice(0, 100)}`,
    body.join(''),
    STYLE,
  )
}

/** An error, then its causes and the errors that it aggregates. A sanitized error has no cycle. */
function causeChain(value: unknown): Error[] {
  if (typeof value === 'string') return [sanitizeError(value)]
  if (!(value instanceof Error)) return []
  const { cause, errors = [] } = value as Partial<AggregateError>
  return [value, ...[cause, ...(errors as unknown[])].flatMap(causeChain)]
}

async function errorSection(
  error: Error,
  isCause: boolean,
  mask: MaskedRequest['mask'],
  appFolder: string,
): Promise<string> {
  const { code } = error as { code?: unknown }
  const label = [error.name, code].filter((part) => typeof part === 'string').join(' · ')
  // A TenonError's message is `CODE: summary`, and then its details and hint, indented.
  const [first = '', ...rest] = mask(error.message).slice(0, MAX_MESSAGE_LENGTH).split('\n')
  const summary =
    typeof code === 'string' && first.startsWith(`${code}: `) ? first.slice(code.length + 2) : first
  const hint = rest
    .map((line) => line.replace(/^ {2}/, ''))
    .join('\n')
    .trim()
  const heading = isCause ? 'h2' : 'h1'
  return [
    `<section><p class="kind">${isCause ? 'Caused by ' : ''}${escapeHtml(label)}</p>`,
    `<${heading}>${escapeHtml(summary)}</${heading}>`,
    hint && `<pre class="hint">${escapeHtml(hint)}</pre>`,
    await frameList(stackFrames(error, appFolder)),
    '</section>',
  ].join('')
}

/** The app's frames with their source, then the whole stack, folded. */
async function frameList(frames: readonly StackFrame[]): Promise<string> {
  if (frames.length === 0) return ''
  const own = frames.filter(({ isApp }) => isApp).slice(0, MAX_EXCERPTS)
  const shown = own.length > 0 ? own : frames.filter(({ file }) => file).slice(0, 1)
  const excerpts = await Promise.all(
    shown.map((frame, index) => excerpt(frame, frame.isApp && index < 2)),
  )
  const items = frames.map(
    ({ name, location }) => `<li>${escapeHtml(location)} <small>${escapeHtml(name)}</small></li>`,
  )
  return `${excerpts.join('')}<details><summary>Whole stack</summary><ol>${items.join('')}</ol></details>`
}

async function excerpt(frame: StackFrame, isOpen: boolean): Promise<string> {
  const lines = (await sourceExcerpt(frame)).map(
    ([number, text]) =>
      `<span${number === frame.line ? ' class="failed"' : ''}><span class="number">${number}</span><span>${escapeHtml(text)}</span></span>`,
  )
  const summary = `<summary><b>${escapeHtml(frame.location)}</b> ${escapeHtml(frame.name)}</summary>`
  const source = lines.length > 0 ? `<pre class="source">${lines.join('')}</pre>` : ''
  return `<details${isOpen ? ' open' : ''}>${summary}${source}</details>`
}

function table([title, rows]: MaskedRequest['sections'][number]): string {
  const cells = rows.map(
    ([name, value]) => `<tr><th>${escapeHtml(name)}</th><td>${escapeHtml(value)}</td></tr>`,
  )
  return `<h3>${title}</h3><table>${cells.join('')}</table>`
}
