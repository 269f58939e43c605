interface Generation {
  count: number
  onEmpty?: () => void
}

/** Counts unfinished work, so that one can wait for what has begun and not for what follows. */
export class InFlight {
  #current: Generation = { count: 0 }
  #earlier: Promise<unknown> = Promise.resolve()

  /** Returns the function to call, once, when the work has finished. */
  begin(): () => void {
    const generation = this.#current
    generation.count++
    return () => {
      if (--generation.count === 0) generation.onEmpty?.()
    }
  }

  finished(): Promise<unknown> {
    const generation = this.#current
    if (generation.count > 0) {
      const empty = new Promise<void>((resolve) => (generation.onEmpty = resolve))
      this.#current = { count: 0 }
      this.#earlier = this.#earlier.then(() => empty)
    }
    return this.#earlier
  }
}
