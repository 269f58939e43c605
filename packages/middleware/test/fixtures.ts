import { tempApp, type TempAppOptions } from '@tenonjs-internal/test-support/temp-app'
import { Context } from '@tenonjs/context'
import { createApp, type Application } from '@tenonjs/core'
import {
  HttpError,
  HttpRequest,
  HttpResponse,
  type HttpRequestOptions,
} from '@tenonjs/http-message'
import { MiddlewareRegistry, type MiddlewareEntry } from '@tenonjs/middleware'
import { onTestFinished } from 'vitest'

export const ok = () => HttpResponse.text('ok')

export function recover(error: unknown) {
  const { status, headers } = error instanceof HttpError ? error : { status: 500, headers: {} }
  return HttpResponse.text(String(error), { status, headers }).withError(error)
}

export async function boot(config: Record<string, unknown> = {}, options: TempAppOptions = {}) {
  const packages = ['http-message', 'middleware', ...(options.packages ?? [])]
  const app = await createApp({ basePath: tempApp({}, { packages }).path, config })
  onTestFinished(() => app.close())
  return app
}

/** Gives a function that sends a request through `entries`, in a context of its own. */
export async function client(
  app: Application,
  entries: MiddlewareEntry[],
  handler: (request: HttpRequest) => unknown = ok,
) {
  const chain = app.container.get(MiddlewareRegistry).chain(entries)
  await chain.prepare()
  const handle = chain.compose(handler, recover)
  return (options: HttpRequestOptions = {}) =>
    Context.run(() => handle(new HttpRequest(options)), app.container)
}
