export { Context } from './context.js'
export type { OpenScope } from './scope.js'
