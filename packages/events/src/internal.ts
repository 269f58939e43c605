// What `@tenonjs/core` needs to attach service providers' listeners. Not a stable API.
export { ListenerRegistry } from './listener-registry.js'
