/** A class under `health.checks.<name>`. */
export interface HealthCheck {
  /** Fails by throwing, or by returning `false`. It may be async. */
  check(): unknown
}
