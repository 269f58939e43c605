export { build } from './build/build-app.js'
