export { scaffold, type ScaffoldOptions } from './scaffold.js'
export type { PackageManager } from './installer/package-manager.js'
