const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
}

/** A global symbol, so that a component can mark its own HTML without importing this package. */
const SAFE = Symbol.for('tenon.markup')

/** HTML that is safe as it is, so `<%= %>` does not escape it. `html` makes it. */
export class Markup {
  readonly #html: string

  constructor(html: string) {
    this.#html = html
    Object.defineProperty(this, SAFE, { value: true })
  }

  toString(): string {
    return this.#html
  }
}

export function toHtml(value: unknown): string {
  const text = String((value ?? '') as string)
  if (typeof value === 'object' && value !== null && SAFE in value) return text
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]!)
}

/**
 * Makes markup in a helper. It escapes each value, except other markup, and joins lists.
 *
 * @example const badge = (name: string) => html`<b title="${name}">${name}</b>`
 */
export function html(strings: TemplateStringsArray, ...values: unknown[]): Markup {
  const filled = strings.map((text, index) => text + [values[index]].flat().map(toHtml).join(''))
  return new Markup(filled.join(''))
}
