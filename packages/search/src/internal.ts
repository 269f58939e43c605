// For Tenon's own packages. It may change in any release.
export { DatabaseEngine } from './database-engine.js'
