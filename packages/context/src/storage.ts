import { AsyncLocalStorage } from 'node:async_hooks'
import type { RequestScope } from '@tenonjs/contracts'

// One for the process: before Node 24, each AsyncLocalStorage in use slows every promise.
export const storage = new AsyncLocalStorage<RequestScope | undefined>()
