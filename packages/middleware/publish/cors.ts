import { env } from '@tenonjs/core'
import type { CorsConfig } from '@tenonjs/middleware'

// These apply once 'cors' is in middlewares.global.
export default {
  // Such as 'https://example.com' or 'https://*.example.com'.
  origins: env('CORS_ORIGINS', ['*']),
  // Where CORS applies, such as 'api/*'.
  paths: ['*'],
  methods: ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'],
  // The headers that a page may send, and those that it may read.
  allowedHeaders: ['*'],
  exposedHeaders: [],
  // Whether pages may send cookies. It needs a list of origins.
  credentials: false,
  // How long a browser keeps a preflight's answer.
  maxAge: '10m',
} satisfies CorsConfig
