// For Tenon's own packages. Nothing here is promised to stay.
export { noApplication, setContainerSource } from './current-container.js'
