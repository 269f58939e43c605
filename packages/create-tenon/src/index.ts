export { scaffold, type ScaffoldOptions } from './scaffold.js'
export type { PackageManager } from './package-manager.js'
