/**
 * Reads like a `TenonError`. This package depends on no other of Tenon's, so that it runs from its
 * tarball alone without a registry being asked for one.
 */
export class ScaffoldError extends Error {
  readonly code: `TENON_${string}`
  readonly summary: string
  readonly hint: string

  constructor(code: `TENON_${string}`, summary: string, hint: string, cause?: unknown) {
    super(`${code}: ${summary}\n  ${hint}`, cause === undefined ? undefined : { cause })
    this.code = code
    this.summary = summary
    this.hint = hint
  }
}
