import { env, type ComponentConfig } from '@tenonjs/core'
import { AppProvider } from '../app/providers/app-provider.js'

export default {
  app: { name: env('APP_NAME', 'Tenon') },
  providers: [AppProvider],
} satisfies ComponentConfig
