import { EventDispatcher, type ComponentConfig } from '@tenonjs/contracts'
import { Dispatcher } from './dispatcher.js'
import { EventServiceProvider } from './event-service-provider.js'
import { ListenerRegistry } from './listener-registry.js'

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [
      { provide: EventDispatcher, useClass: Dispatcher },
      { provide: 'events', useExisting: EventDispatcher },
      { provide: ListenerRegistry, useClass: ListenerRegistry },
    ],
    providers: [EventServiceProvider],
    listeners: [],
  }
}
