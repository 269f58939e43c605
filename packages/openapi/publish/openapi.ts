import { env } from '@tenonjs/core'
import type { OpenApiConfig } from '@tenonjs/openapi'

export default {
  // Whether to serve the two paths below.
  enabled: env('OPENAPI_ENABLED', env('NODE_ENV') === 'development'),
  documentPath: '/openapi.json',
  docsPath: '/docs',
  // Middleware for them, such as ['auth'].
  middleware: [],
  // Only routes whose path fits one of these, such as ['/api/*']. With none, all.
  include: [],
  // Merged over the document: { info: { title: 'Shop' } }.
  document: {},
} satisfies OpenApiConfig
