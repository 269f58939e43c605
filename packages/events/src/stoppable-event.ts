/** An event that a listener can keep from the listeners after it. */
export class StoppableEvent {
  #stopped = false

  stopPropagation(): void {
    this.#stopped = true
  }

  /** The dispatcher asks any event that has this method, whatever its class. */
  isPropagationStopped(): boolean {
    return this.#stopped
  }
}
