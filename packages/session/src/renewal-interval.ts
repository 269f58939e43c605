/** How far an expiry may fall behind before it is worth a write or a cookie to move it. */
export const renewalInterval = (lifetimeMs: number): number =>
  Math.min(60_000, Math.floor(lifetimeMs / 20))
