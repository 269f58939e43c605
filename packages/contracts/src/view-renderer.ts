import { markAbstract } from './source-facts.js'

/** Turns a template into HTML. `@tenonjs/view` binds it. */
export abstract class ViewRenderer {
  abstract render(name: string, data?: object): Promise<string>
  abstract exists(name: string): boolean
}

markAbstract(ViewRenderer)
