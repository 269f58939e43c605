import type { RouterConfig } from '@tenonjs/router'

export default {
  // With true, /users/ and /users reach the same route.
  ignoreTrailingSlash: false,
} satisfies RouterConfig
