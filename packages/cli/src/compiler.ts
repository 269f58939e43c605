export type { BuildContext, BuildStep } from './build/build-steps.js'
export { withCompiler, type Compiler } from './build/compiler.js'
