const STYLE =
  ':root{color-scheme:light dark}body{font:1rem/1.5 system-ui,sans-serif;max-width:60rem;' +
  'margin:4rem auto;padding:0 1rem;overflow-wrap:anywhere}' +
  'pre{white-space:pre-wrap;padding:1rem;background:#8882}'

export const escapeHtml = (text: string): string =>
  text.replaceAll(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)

/** The document around an error page. `title` is text, and `body` is HTML. */
export function htmlPage(title: string, body: string, moreStyle = ''): string {
  return (
    '<!doctype html><html lang="en"><head><meta charset="utf-8">' +
    '<meta name="viewport" content="width=device-width, initial-scale=1">' +
    `<title>${escapeHtml(title)}</title><style>${STYLE}${moreStyle}</style></head>` +
    `<body>${body}</body></html>`
  )
}
