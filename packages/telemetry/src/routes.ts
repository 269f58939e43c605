import type { Application } from '@tenonjs/contracts'
import { HttpError, HttpResponse } from '@tenonjs/http-message'
import { HttpRouter } from '@tenonjs/http-server'
import { isLocalClient } from '@tenonjs/http-server/internal'
import { renderInspector } from './inspector/page.js'
import type { Sdk } from './sdk.js'
import type { TelemetrySettings } from './telemetry-config.js'

const meta = { openapi: false }

export function addRoutes(app: Application, { scrape, recorder }: Sdk): void {
  const { metrics, inspector } = app.config.get<TelemetrySettings>('telemetry')
  const router = app.container.get(HttpRouter)
  if (scrape) {
    const headers = {
      'content-type': 'text/plain; version=0.0.4; charset=utf-8',
      'cache-control': 'no-store',
    }
    router
      .server(metrics.server)
      .get(metrics.path, async () => HttpResponse.text(await scrape.text(), { headers }), {
        meta,
        middleware: [...metrics.middleware],
      })
  }
  if (recorder) {
    const headers = {
      'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; img-src data:",
      'cache-control': 'no-store',
    }
    router.get(
      inspector.path,
      (request) => {
        if (!isLocalClient(request)) throw new HttpError(404)
        return HttpResponse.html(renderInspector(recorder.entries), { headers })
      },
      { meta },
    )
  }
}
