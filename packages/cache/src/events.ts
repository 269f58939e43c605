/** A read found a value. */
export class CacheHit {
  constructor(
    readonly store: string,
    /** Without the store's prefix. */
    readonly key: string,
  ) {}
}

/** A read found no value. */
export class CacheMiss {
  constructor(
    readonly store: string,
    /** Without the store's prefix. */
    readonly key: string,
  ) {}
}

/** Dispatch it to delete the entry of each method whose decorator has this `listener`. */
export class DeleteListenerEvent {
  constructor(
    readonly listener: string,
    /** The cached call's arguments, in order or by parameter name. */
    readonly args: readonly unknown[] | Readonly<Record<string, unknown>> = [],
  ) {}
}
