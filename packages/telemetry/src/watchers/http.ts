import { SpanKind, type Attributes, type Span } from '@opentelemetry/api'
import type { HttpRequest } from '@tenonjs/http-message'
import { SECONDS } from '../metrics/metrics.js'
import { errorTypeOf, secondsSince } from '../observe.js'
import { activeSpan, endSpan, startChild, startRoot, writeHeaders } from '../tracer.js'
import type { Watcher } from './watcher.js'

const METHODS = new Set([
  'GET',
  'HEAD',
  'POST',
  'PUT',
  'PATCH',
  'DELETE',
  'OPTIONS',
  'CONNECT',
  'TRACE',
  'QUERY',
])

const methodOf = ({ method }: { method: string }): string =>
  METHODS.has(method) ? method : '_OTHER'

interface RequestMessage {
  readonly request: HttpRequest
  readonly onEnd: ((status: number | undefined) => void)[]
}

/** A request is known by its route's pattern. Its path and query are left out, since they hold values. */
export function watchRequests(
  { tracer, meter, on }: Watcher,
  ignoredRoutes: readonly string[],
): void {
  const duration = meter.createHistogram('http.server.request.duration', {
    description: 'The time to answer a request',
    unit: 's',
    advice: { explicitBucketBoundaries: [...SECONDS] },
  })
  on<RequestMessage>('tenon:request', ({ request, onEnd }) => {
    const route = request.matchedRoute?.pattern
    if (route !== undefined && ignoredRoutes.includes(route)) return
    const start = performance.now()
    const method = methodOf(request)
    const attributes: Attributes = {
      'http.request.method': method,
      'url.scheme': request.secure ? 'https' : 'http',
    }
    if (route !== undefined) attributes['http.route'] = route
    const span =
      tracer &&
      startRoot(
        tracer,
        route ? `${method} ${route}` : method,
        SpanKind.SERVER,
        attributes,
        request.headers,
      )
    onEnd.push((status) => {
      const errorType =
        status === undefined ? 'aborted' : status >= 500 ? String(status) : undefined
      if (status !== undefined) attributes['http.response.status_code'] = status
      if (errorType !== undefined) attributes['error.type'] = errorType
      duration.record(secondsSince(start), attributes)
      endSpan(span?.setAttributes(attributes), errorType)
    })
  })
}

/** What Node's `fetch` publishes. */
interface FetchMessage {
  readonly request: {
    readonly method: string
    readonly origin: string | URL
    readonly headers: unknown
    addHeader(name: string, value: string): unknown
  }
  readonly response?: { readonly statusCode: number }
  readonly error?: unknown
}

export function watchFetch({ tracer, metrics, on }: Watcher): void {
  const duration = metrics.histogram('http.client.request.duration', {
    description: 'The time until fetch has the headers of an answer',
    unit: 's',
  })
  const calls = new WeakMap<
    object,
    { start: number; span: Span | undefined; labels: Record<string, string | number> }
  >()

  on<FetchMessage>('undici:request:create', ({ request }) => {
    const { hostname, port, protocol } = new URL(request.origin)
    const method = methodOf(request)
    const labels = {
      'http.request.method': method,
      'server.address': hostname,
      'server.port': Number(port) || (protocol === 'https:' ? 443 : 80),
    }
    const span = tracer && activeSpan() && startChild(tracer, method, SpanKind.CLIENT, labels)
    if (span && !/\btraceparent\b/i.test(String(request.headers)))
      for (const [name, value] of Object.entries(writeHeaders(span))) request.addHeader(name, value)
    calls.set(request, { start: performance.now(), span, labels })
  })

  const finish = ({ request, response, error }: FetchMessage): void => {
    const call = calls.get(request)
    const status = response?.statusCode
    if (!call || (status !== undefined && status < 200)) return
    calls.delete(request)
    const errorType =
      status === undefined ? errorTypeOf(error) : status >= 400 ? String(status) : undefined
    const labels = { ...call.labels, 'http.response.status_code': status, 'error.type': errorType }
    duration.record(secondsSince(call.start), labels)
    endSpan(call.span?.setAttributes(labels), errorType)
  }
  on('undici:request:headers', finish, { anyApp: true })
  on('undici:request:error', finish, { anyApp: true })
}
