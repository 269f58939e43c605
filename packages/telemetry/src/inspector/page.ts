import { hrTimeToMilliseconds } from '@opentelemetry/core'
import type { Entry, Step } from './recorder.js'

const STYLE = `:root { color-scheme: light dark; font: 14px/1.5 system-ui, sans-serif }
body { max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
details { border-top: 1px solid #8884 }
summary { display: flex; gap: 1rem; padding: .5rem 0; cursor: pointer }
summary b { flex: 1 }
table { width: 100%; margin-bottom: 1rem; border-collapse: collapse }
td { padding: .2rem .5rem; vertical-align: top }
td:first-child, time, .quiet { opacity: .65; white-space: nowrap }
td:nth-child(3) { text-align: right; white-space: nowrap }
td:last-child { width: 30% }
code { overflow-wrap: anywhere }
.bar { min-width: 2px; height: .7rem; margin-top: .35rem; background: #3b82f6 }
.error { color: light-dark(#b3261e, #f2b8b5) }
mark { padding: 0 .4rem; border-radius: .3rem; background: #fde68a; white-space: nowrap }`

const escape = (text: string): string =>
  text.replaceAll(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
const ms = (duration: number): string => `${duration.toFixed(1)} ms`
const failure = (type: string | undefined): string =>
  type === undefined ? '' : ` <span class="error">${escape(type)}</span>`

function renderEntry({ root, steps, dropped }: Entry, index: number): string {
  const [start, duration] = [
    hrTimeToMilliseconds(root.startTime),
    hrTimeToMilliseconds(root.duration),
  ]
  const span = Math.max(duration, ...steps.map((step) => step.start + step.duration - start), 1)
  const percent = (part: number): string => `${((Math.max(part, 0) * 100) / span).toFixed(1)}%`
  const queries = steps.filter(({ kind }) => kind === 'query')
  const repeats = ({ kind, text }: Step): number =>
    kind === 'query' && !/^(begin|commit|rollback|start|savepoint|release)/i.test(text)
      ? queries.filter((other) => other.text === text).length
      : 0

  const rows = steps
    .toSorted((a, b) => a.start - b.start)
    .map(
      (step) => `<tr><td>${step.kind}<td><code>${escape(step.text)}</code>${failure(step.error)}
      ${repeats(step) > 1 ? `<mark>${repeats(step)} times</mark>` : ''}<td>${step.kind === 'log' ? '' : ms(step.duration)}
      <td><div class="bar" style="margin-left: ${percent(step.start - start)}; width: ${percent(step.duration)}"></div>`,
    )
  const outcome =
    failure(root.attributes['error.type']?.toString()) ||
    escape(String(root.attributes['http.response.status_code'] ?? 'done'))
  return `<details ${index === 0 ? 'open' : ''}><summary><time>${new Date(start).toLocaleTimeString('en-GB')}</time><b>${escape(root.name)}</b>
    ${steps.some((step) => repeats(step) > 1) ? '<mark>repeated queries</mark>' : ''}
    <span class="quiet">${queries.length} ${queries.length === 1 ? 'query' : 'queries'}</span>
    ${root.ended ? `<span>${outcome}</span><span>${ms(duration)}</span>` : '<span>running</span>'}</summary>
    <table>${rows.join('')}</table>${dropped > 0 ? `<p class="quiet">And ${dropped} more.</p>` : ''}</details>`
}

export function renderInspector(entries: readonly Entry[]): string {
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Inspector</title><link rel="icon" href="data:,"><style>${STYLE}</style>
<h1>Recent requests and jobs</h1>${entries.map(renderEntry).join('') || '<p>Nothing yet. Send a request, and reload this page.</p>'}</html>`
}
