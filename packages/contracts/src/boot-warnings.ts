/** Likely mistakes that do not stop the boot. `tenon check` and `tenon dev` print them. */
export class BootWarnings {
  readonly #messages = new Set<string>()

  /** Say what is wrong, where, and what to do. The same message counts once. */
  add(message: string): void {
    this.#messages.add(message)
  }

  all(): string[] {
    return [...this.#messages]
  }
}
