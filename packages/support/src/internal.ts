// For Tenon's own packages. It may change in any release.
export { pathExists, whyNotWritable, writeFileAtomic } from './component/app-files.js'
export { backoffShape } from './component/backoff.js'
export { kebabCase, pascalCase } from './component/generators.js'
export { errorFields, errorFrom, hasHiddenState, type ErrorField } from './values/class-codecs.js'
