const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
}

/** HTML that is safe as it is, so `<%= %>` does not escape it. `html` makes it. */
export class Markup {
  readonly #html: string

  constructor(html: string) {
    this.#html = html
  }

  toString(): string {
    return this.#html
  }
}

export function toHtml(value: unknown): string {
  if (value instanceof Markup) return value.toString()
  const text = String((value ?? '') as string)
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
