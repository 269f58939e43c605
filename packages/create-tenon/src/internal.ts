// For `tenon add`, whose build inlines it. It may change in any release.
export { addComponents } from './installer/add.js'
export { COMPONENTS, shortName } from './installer/components.js'
export { ScaffoldError } from './scaffold-error.js'
