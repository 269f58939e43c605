import { token, type TypedToken } from './token.js'

/** How another thread boots the same app. It can be sent there as it is. */
export interface AppRecipe {
  /**
   * The URL of a module whose `bootFromRecipe(options, relay)` gives the booted `Application`.
   * `relay(channel, json)` is called for each message that it publishes on its `WorkerBus`.
   */
  readonly module: string
  readonly options: object
}

export const AppRecipe: TypedToken<AppRecipe> = token('AppRecipe')
