import { Context, type OpenScope } from '@tenonjs/context'
import {
  HttpError,
  HttpRequest,
  readBody,
  type HttpResponse,
  type ParsedBody,
} from '@tenonjs/http-message'
import type { Channel } from './channel.js'
import type { Endpoint } from './dispatcher.js'
import { hasBody } from './incoming.js'
import { isForm, overriddenMethod, OVERRIDES } from './method-override.js'
import { RequestSource } from './request-source.js'
import { discardBody, keepOpenForBody, onResponseEnd } from './response-end.js'
import { sendLastResort, sendResponse } from './send-response.js'
import type { Site } from './site.js'

const VALID_HOST = /^[\w.~:[\]-]*$/

/** One request, from its arrival to the end of its context. */
export class Exchange {
  readonly #site: Site
  readonly #channel: Channel
  readonly #source: RequestSource
  readonly #scope: OpenScope
  #endpoint!: Endpoint
  #rejected = false
  /** The context ends after two things, in either order: the response, and the app's work. */
  #unfinished = 2

  constructor(site: Site, channel: Channel) {
    this.#site = site
    this.#channel = channel
    this.#scope = Context.open(site.container)
    this.#source = new RequestSource(channel, site, this.#scope)
  }

  /** @param refusal Why Fastify or a plugin turned the request down, if one did. */
  start(refusal?: unknown): void {
    this.#site.inFlight.enter()
    onResponseEnd(this.#channel.outgoing, () => this.#responseEnded())
    Context.enter(this.#scope, () => this.#guard(() => this.#route(refusal)))
  }

  #route(refusal: unknown): void {
    const { headers } = this.#channel.incoming
    const overridable = this.#site.settings.methodOverride && this.#source.method === 'POST'
    this.#match(overridable)
    if (refusal !== undefined) return this.#reject(refusal)
    if (!VALID_HOST.test(headers.host ?? '')) {
      return this.#reject(new HttpError(400, 'The Host header is not valid'))
    }
    if (!hasBody(headers)) return this.#handle()
    const formDecides = overridable && isForm(headers['content-type'])
    if (!this.#endpoint.found && !(formDecides && this.#mayOverride())) {
      keepOpenForBody(this.#channel.incoming)
      return this.#handle()
    }
    readBody(this.#channel.body, headers, this.#source.limits).then(
      (parsed) => this.#guard(() => this.#received(parsed, formDecides)),
      (error: unknown) => this.#guard(() => this.#reject(error)),
    )
  }

  #match(overridable: boolean): void {
    const source = this.#source
    if (overridable) source.method = overriddenMethod(new HttpRequest(source))
    this.#endpoint = this.#site.dispatcher.match(
      source.method,
      source.url,
      source.host ?? 'localhost',
    )
    source.params = this.#endpoint.params
    source.matchedRoute = this.#endpoint.route
  }

  #mayOverride(): boolean {
    const { url, host = 'localhost' } = this.#source
    return OVERRIDES.some((method) => this.#site.dispatcher.match(method, url, host).found)
  }

  #received({ body, rawBody, files, cleanUp }: ParsedBody, formDecides: boolean): void {
    if (cleanUp) this.#scope.onEnd(cleanUp)
    this.#source.body = body
    this.#source.rawBody = rawBody
    this.#source.files = files
    if (formDecides) this.#match(true)
    this.#handle()
  }

  #request(): HttpRequest {
    const request = new HttpRequest(this.#source)
    this.#scope.set(HttpRequest, request)
    return request
  }

  #handle(): void {
    this.#answer(this.#endpoint.handle(this.#request()))
  }

  #reject(error: unknown): void {
    this.#rejected = true
    keepOpenForBody(this.#channel.incoming)
    this.#answer(this.#endpoint.reject(this.#request(), error))
  }

  #answer(result: HttpResponse | Promise<HttpResponse>): void {
    if (!(result instanceof Promise)) return this.#send(result)
    result.then(
      (response) => this.#guard(() => this.#send(response)),
      (error: unknown) => this.#crash(error),
    )
  }

  #send(response: HttpResponse): void {
    const sending = sendResponse(this.#channel, response, this.#source, this.#site)
    if (!sending) return this.#finishOne()
    sending.then(
      () => this.#finishOne(),
      (error: unknown) =>
        this.#rejected ? this.#crash(error) : this.#guard(() => this.#reject(error)),
    )
  }

  #guard(step: () => void): void {
    try {
      step()
    } catch (error) {
      this.#crash(error)
    }
  }

  #crash(error: unknown): void {
    sendLastResort(this.#channel, error, this.#site.logger)
    this.#finishOne()
  }

  #responseEnded(): void {
    const { incoming, outgoing } = this.#channel
    // Node 20 calls a response finished when its last write has failed.
    if (!outgoing.writableFinished || incoming.socket.errored) this.#source.abort()
    else if (!incoming.complete) discardBody(incoming)
    this.#finishOne()
  }

  #finishOne(): void {
    if (--this.#unfinished > 0) return
    const { inFlight, logger } = this.#site
    const ending = this.#scope.end()
    if (!ending) return inFlight.leave()
    Context.enter(this.#scope, () => {
      void ending
        .catch((error: unknown) => logger.error('A clean-up failed after a request', { error }))
        .finally(() => inFlight.leave())
    })
  }
}
