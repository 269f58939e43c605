import { env } from '@tenonjs/core'
import type { ViewConfig } from '@tenonjs/view'

export default {
  // The templates' folder, from the app's.
  path: 'views',
  // With true, each template is read once. With false, an edit shows at the next request.
  cache: env('NODE_ENV') === 'production',
  // Values and helper functions that every template reaches as it.name.
  shared: {},
} satisfies ViewConfig
