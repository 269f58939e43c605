import {
  BootApplication,
  EventDispatcher,
  ServiceProvider,
  sourceFacts,
  type ListenerEntry,
  type TenonError,
} from '@tenonjs/contracts'
import { ListenerRegistry } from './listener-registry.js'
import { annotatedMethods } from './listener.js'

/** Attaches the listeners from config and from the scanned classes. */
export class EventServiceProvider extends ServiceProvider {
  get #registry(): ListenerRegistry {
    return this.container.get(ListenerRegistry)
  }

  register(): void {
    for (const entry of this.config.get<ListenerEntry[]>('listeners', [])) this.#registry.add(entry)
    for (const { target } of this.app.classes) {
      const listens = annotatedMethods(target).length > 0 && !sourceFacts(target)?.abstract
      if (listens) this.#registry.addScanned(target)
    }
  }

  check(): TenonError[] {
    return [...this.#registry.problems(), ...this.container.problems(this.#registry.classes())]
  }

  async boot(): Promise<void> {
    await this.#registry.subscribe()
    // Listeners are built once every provider has booted, so that a failure stops the boot.
    this.container
      .get(EventDispatcher)
      .listen(BootApplication, () => this.container.prepare(this.#registry.classes()), {
        priority: Infinity,
        once: true,
      })
  }
}
