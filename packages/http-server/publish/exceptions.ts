import { env } from '@tenonjs/core'
import type { ExceptionsConfig } from '@tenonjs/http-server'

export default {
  // Shows the message and stack of a 500 to the client. Never switch it on in production.
  debug: env('APP_DEBUG', false),
  // By server. Each is asked in turn, until one returns a response.
  handlers: {
    http: [],
  },
} satisfies ExceptionsConfig
