import type { Application } from '@tenonjs/contracts'
import type { OpenApiDocument } from './document/openapi-document.js'

/** The document of a booted app, and a warning for each thing that could not be described. */
export async function describeApp(
  app: Application,
): Promise<{ readonly document: OpenApiDocument; readonly warnings: readonly string[] }> {
  // Loaded here, so that an app which serves no document does not pay for it.
  return (await import('./document/generate.js')).generateDocument(app)
}
