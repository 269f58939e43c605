export { Context } from './context.js'
export { EntryPoints, type EntryPoint } from './entry-points.js'
export type { OpenScope } from './scope.js'
export { traced, traceHeaders, type Operation } from './tracing.js'
