import { createHash } from 'node:crypto'
import { HttpResponse } from '@tenonjs/http-message'
import { printSchema, type GraphQLSchema } from 'graphql'

const SCRIPT = `const form = document.querySelector('form')
form.onkeydown = (event) => event.key === 'Enter' && (event.ctrlKey || event.metaKey) && form.requestSubmit()
form.onsubmit = async (event) => {
  event.preventDefault()
  try {
    const { query, variables, headers } = Object.fromEntries(new FormData(form))
    const response = await fetch(location.pathname, {
      method: 'POST',
      headers: { 'content-type': 'application/json', accept: 'application/json', ...JSON.parse(headers || '{}') },
      body: JSON.stringify({ query, variables: JSON.parse(variables || '{}') }),
    })
    form.result.value = JSON.stringify(await response.json(), null, 2)
  } catch (error) {
    form.result.value = error
  }
}`

const STYLE = `:root { color-scheme: light dark; font: 14px/1.5 system-ui, sans-serif }
form { display: grid; grid-template-columns: repeat(auto-fit, minmax(18rem, 1fr)); gap: 1.5rem; margin: 1.5rem }
textarea, output, pre { display: block; box-sizing: border-box; width: 100%; margin: .25rem 0 1rem; font: 13px/1.5 monospace; white-space: pre-wrap }
label, h2 { margin: 0; font: inherit; font-weight: bold }
button { padding: .4rem 1.5rem; font: inherit }`

const POLICY = `default-src 'none'; connect-src 'self'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(SCRIPT).digest('base64')}'`

/** A page to try queries on, beside the schema. */
export function explorer(schema: GraphQLSchema): HttpResponse {
  const field = (name: string, label: string, rows: number): string =>
    `<label>${label}<textarea name="${name}" rows="${rows}" spellcheck="false"></textarea></label>`
  const page = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>GraphQL</title><link rel="icon" href="data:,"><style>${STYLE}</style>
<form><div>${field('query', 'Query', 16)}${field('variables', 'Variables, as JSON', 4)}${field('headers', 'Headers, as JSON', 2)}<button>Run</button></div>
<div><h2>Result</h2><output name="result"></output></div>
<div><h2>Schema</h2><pre>${printSchema(schema).replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</pre></div></form>
<script>${SCRIPT}</script></html>`
  return HttpResponse.html(page, { headers: { 'content-security-policy': POLICY } })
}
