import { Context } from '@tenonjs/context'
import { TenonError, ViewRenderer } from '@tenonjs/contracts'
import { HttpRequest, HttpResponse, type ResponseOptions } from '@tenonjs/http-message'
import { assertShape, env, shape, type Shape } from '@tenonjs/support'
import type { Eta } from 'eta'
import { TemplateFolder } from './template-folder.js'

/** The options of `Views`, and the `view` config section. */
export interface ViewConfig {
  /** The templates' folder: from the app's folder, or alone from the current one. Default `views`. */
  readonly path?: string
  /** Whether each template is read only once. By default, when `NODE_ENV` is `production`. */
  readonly cache?: boolean
  /** Values and helper functions that every template reaches as `it.name`. */
  readonly shared?: Readonly<Record<string, unknown>>
}

export const viewConfigShape: Shape = shape.object({
  path: shape.string(),
  cache: shape.boolean(),
  shared: shape.record(shape.anything()),
})

export function viewDefaults(): Required<ViewConfig> {
  return { path: 'views', cache: env('NODE_ENV') === 'production', shared: {} }
}

/** Renders the Eta templates of one folder. */
export class Views extends ViewRenderer {
  readonly #folder: TemplateFolder
  readonly #cache: boolean
  readonly #requestDataKey = Symbol('view data')
  #shared: object
  #engine: Promise<Eta> | undefined

  constructor(config: ViewConfig = {}) {
    super()
    assertShape(viewConfigShape, config, 'view options')
    const defaults = viewDefaults()
    this.#folder = new TemplateFolder(config.path ?? defaults.path)
    this.#cache = config.cache ?? defaults.cache
    this.#shared = { ...config.shared }
  }

  /** The HTML of a view such as `'users/show'`. Its template reaches `data` as `it`. */
  async render(name: string, data: object = {}): Promise<string> {
    // Eta would run a function given as the name, so the name is checked here first.
    this.#folder.locate(name)
    const basePath = Context.get<HttpRequest>(HttpRequest)?.basePath ?? ''
    const all = { basePath, ...this.#shared, ...Context.get<object>(this.#requestDataKey), ...data }
    this.#engine ??= import('./engine.js').then(({ createEngine }) =>
      createEngine(this.#folder, this.#cache),
    )
    return (await this.#engine).renderAsync(name, all)
  }

  /** An HTML response with a rendered view. */
  async response<Status extends number = 200>(
    name: string,
    data?: object,
    options?: Status | ResponseOptions<Status>,
  ): Promise<HttpResponse<string, NoInfer<Status>, 'text/html'>> {
    return HttpResponse.html(await this.render(name, data), options)
  }

  exists(name: string): boolean {
    return this.#folder.has(name)
  }

  /**
   * Gives every template these values. While an HTTP request is being handled, they are for that
   * request alone, so one user's data never reaches another.
   */
  share(values: Readonly<Record<string, unknown>>): void {
    assertShape(viewConfigShape, { shared: values }, 'values for share()')
    const key = this.#requestDataKey
    if (Context.has(HttpRequest)) Context.set(key, { ...Context.get<object>(key), ...values })
    else this.#shared = { ...this.#shared, ...values }
  }
}

/** An HTML response with a view of the application that is handling the current request. */
export async function view<Status extends number = 200>(
  name: string,
  data?: object,
  options?: Status | ResponseOptions<Status>,
): Promise<HttpResponse<string, NoInfer<Status>, 'text/html'>> {
  const container = Context.current()?.container
  if (!container) {
    throw new TenonError('TENON_NO_VIEW_CONTEXT', 'view() was called outside a request', {
      hint: 'Inject Views, and call its render() or response().',
    })
  }
  return HttpResponse.html(await container.get(ViewRenderer).render(name, data), options)
}
