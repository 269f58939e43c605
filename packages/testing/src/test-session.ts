/** The reading half of a session. Stated here, so that the test kit's types need no sessions. */
export interface TestSession {
  get<T = unknown>(key: string): T | undefined
  has(key: string): boolean
  all(): Readonly<Record<string, unknown>>
  old(key: string): unknown
  getId(): string
}
