import { env } from '@tenonjs/core'
import type { ExceptionsConfig } from '@tenonjs/http-server'

export default {
  // Shows the message and stack of a 500 to the client. Never switch it on in production.
  debug: env('APP_DEBUG', false),
  // Under `tenon dev`, clients on this machine get the development error page. To turn it off:
  // devPage: false,
  // By server. Each is asked in turn, until one returns a response.
  handlers: {
    http: [],
  },
} satisfies ExceptionsConfig
