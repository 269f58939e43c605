import type { TLSSocket } from 'node:tls'
import { Context, type OpenScope } from '@tenonjs/context'
import type {
  Fields,
  HttpRequestOptions,
  InputLimits,
  MatchedRoute,
  RequestHeaders,
  RouteParams,
} from '@tenonjs/http-message'
import type { Channel } from './channel.js'
import type { Site } from './site.js'

/** What an `HttpRequest` reads from. Whatever costs time is a getter. */
export class RequestSource implements HttpRequestOptions {
  method: string
  params: RouteParams | undefined
  matchedRoute: MatchedRoute | undefined
  body: unknown
  rawBody: Buffer | undefined
  files: Fields | undefined
  readonly #channel: Channel
  readonly #site: Site
  readonly #scope: OpenScope
  #controller: AbortController | undefined
  #aborted = false

  constructor(channel: Channel, site: Site, scope: OpenScope) {
    this.method = channel.incoming.method!
    this.#channel = channel
    this.#site = site
    this.#scope = scope
  }

  get limits(): InputLimits {
    return this.#site.settings.limits
  }

  get url(): string {
    return this.#channel.incoming.url!
  }

  get headers(): RequestHeaders {
    return this.#channel.headers
  }

  get ip(): string | undefined {
    return this.#site.proxies.client(this.#channel.incoming)
  }

  get host(): string | undefined {
    return this.#forwarded('x-forwarded-host') ?? this.#channel.incoming.headers.host
  }

  get secure(): boolean {
    const protocol = this.#forwarded('x-forwarded-proto')
    if (protocol !== undefined) return protocol.toLowerCase() === 'https'
    return (this.#channel.incoming.socket as Partial<TLSSocket>).encrypted === true
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController()
    if (this.#aborted) this.#controller.abort()
    return this.#controller.signal
  }

  abort(): void {
    this.#aborted = true
    Context.enter(this.#scope, () => this.#controller?.abort())
  }

  #forwarded(header: string): string | undefined {
    return this.#site.proxies.forwarded(this.#channel.incoming, header)
  }
}
