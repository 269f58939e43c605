import type { ErrorReport } from './error-report.js'

const STYLE =
  ':root{color-scheme:light dark}body{font:1rem/1.5 system-ui,sans-serif;max-width:60rem;' +
  'margin:4rem auto;padding:0 1rem}pre{overflow:auto;padding:1rem;background:#8882}'

const escape = (text: string): string =>
  text.replaceAll(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)

export function errorPage({ status, message, errors = {}, debug }: ErrorReport): string {
  const title = escape(`${status} ${message}`)
  const items = Object.entries(errors).flatMap(([field, messages]) =>
    messages.map((text) => `<li>${escape(field === '' ? text : `${field}: ${text}`)}</li>`),
  )
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${title}</title><style>${STYLE}</style></head><body><h1>${title}</h1>`,
    items.length > 0 ? `<ul>${items.join('')}</ul>` : '',
    debug ? `<pre>${escape(debug.stack)}</pre>` : '',
    '</body></html>',
  ].join('')
}
