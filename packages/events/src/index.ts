export { EventDispatcher } from '@tenonjs/contracts'
export { ConfigProvider } from './config-provider.js'
export { Dispatcher, StoppableEvent } from './dispatcher.js'
export { Listener } from './listener.js'
