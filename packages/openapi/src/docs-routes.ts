import { fileURLToPath } from 'node:url'
import { Logger, type Application } from '@tenonjs/contracts'
import { HttpResponse } from '@tenonjs/http-message'
import { HttpRouter } from '@tenonjs/http-server'
import type { OpenApiSettings } from './openapi-config.js'
import { describeApp } from './describe-app.js'

const POLICY =
  "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'self'"

// With no validatorUrl, Swagger UI would send the document's address to its makers' site.
const START = `SwaggerUIBundle({ url: document.body.dataset.url, dom_id: '#docs', validatorUrl: null, deepLinking: true })`

const attribute = (text: string): string =>
  text.replaceAll(/[^\w/.~-]/g, (character) => `&#${character.codePointAt(0)};`)

const page = (assets: string, document: string): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${attribute(assets)}/swagger-ui.css">
<body data-url="${attribute(document)}">
<main id="docs"></main>
<script src="${attribute(assets)}/swagger-ui-bundle.js"></script>
<script src="${attribute(assets)}/start.js"></script>
</html>`

/** Adds the routes of the document and of its page, which needs no other host. */
export function addDocsRoutes(app: Application): void {
  const { server, documentPath, docsPath, middleware } = app.config.get<OpenApiSettings>('openapi')
  const router = app.container.get(HttpRouter).server(server)
  const options = { meta: { openapi: false }, middleware: [...middleware] }
  let generated: ReturnType<typeof describeApp> | undefined
  const generate = async (): ReturnType<typeof describeApp> => {
    const result = await describeApp(app)
    for (const warning of result.warnings) app.container.get(Logger).warn(`OpenAPI: ${warning}`)
    return result
  }

  router.get(documentPath, async () => (await (generated ??= generate())).document, options)
  router.get(
    docsPath,
    ({ basePath }) =>
      HttpResponse.html(page(basePath + docsPath, basePath + documentPath), {
        headers: { 'content-security-policy': POLICY },
      }),
    options,
  )
  router.get(
    `${docsPath}/start.js`,
    () => HttpResponse.text(START).withHeader('content-type', 'text/javascript'),
    options,
  )
  for (const file of ['swagger-ui.css', 'swagger-ui-bundle.js'])
    router.get(
      `${docsPath}/${file}`,
      () => HttpResponse.file(fileURLToPath(new URL(`./ui/${file}`, import.meta.url))),
      options,
    )
}
