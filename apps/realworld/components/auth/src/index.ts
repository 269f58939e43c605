export { ConfigProvider } from './config-provider.js'
export { Passwords } from './passwords.js'
export { Tokens } from './tokens.js'
