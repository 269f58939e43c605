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
import type { ResponseWriter } from '../response/response-writer.js'
import type { ServerContext } from '../server-context.js'

/** What an `HttpRequest` reads from. Values that take work are getters, so they are lazy. */
export class RequestSource implements HttpRequestOptions {
  method: string
  params: RouteParams | undefined
  matchedRoute: MatchedRoute | undefined
  body: unknown
  rawBody: Buffer | undefined
  files: Fields | undefined
  readonly #writer: ResponseWriter
  readonly #server: ServerContext
  readonly #scope: OpenScope
  #controller: AbortController | undefined
  #aborted = false

  constructor(writer: ResponseWriter, server: ServerContext, scope: OpenScope) {
    this.method = writer.incoming.method!
    this.#writer = writer
    this.#server = server
    this.#scope = scope
  }

  get limits(): InputLimits {
    return this.#server.settings.limits
  }

  get url(): string {
    return this.#writer.incoming.url!
  }

  /** As any plugins left them. */
  get headers(): RequestHeaders {
    return (this.#writer.reply?.request ?? this.#writer.incoming).headers
  }

  get ip(): string | undefined {
    return this.#server.proxies.clientAddress(this.#writer.socket, this.#writer.incoming.headers)
  }

  get host(): string | undefined {
    return this.#forwarded('x-forwarded-host') ?? this.#writer.incoming.headers.host
  }

  get secure(): boolean {
    const protocol = this.#forwarded('x-forwarded-proto')
    if (protocol !== undefined) return protocol.toLowerCase() === 'https'
    return (this.#writer.socket as Partial<TLSSocket>).encrypted === true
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
    return this.#server.proxies.header(this.#writer.socket, this.#writer.incoming.headers, header)
  }
}
