export { withCompiler, type Compiler } from './build/compiler.js'
