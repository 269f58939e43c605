/**
 * The right to one connection. The queue hands out these and not connections: making one cannot
 * fail or hang, and whoever gets an empty one connects it, so a failure reaches exactly that caller.
 */
export interface Slot<T> {
  open: { readonly connection: T } | undefined
  /** The lease that has it now. */
  holder: { destroy(): void } | undefined
  lastUsed: number
}
