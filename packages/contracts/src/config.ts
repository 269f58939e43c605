import { markAbstract } from './source-facts.js'

/** One time that a config key was set. */
export interface ConfigOrigin {
  /** A package name, a file's path within the app, `createApp()` or `config.set()`. */
  readonly source: string
  readonly action: 'set' | 'merge' | 'append' | 'replace'
  readonly value: unknown
}

export interface ConfigExplanation {
  readonly key: string
  readonly value: unknown
  /** Who set the key last; absent if nobody did. */
  readonly source: string | undefined
  /** Everyone who set it, oldest first. */
  readonly history: readonly ConfigOrigin[]
}

/** The merged config. Paths use dots: `'server.servers.http.port'`. */
export abstract class Config {
  abstract get<T = unknown>(path: string): T
  abstract get<T>(path: string, fallback: T): T
  abstract has(path: string): boolean
  abstract set(path: string, value: unknown): void
  abstract all(): Readonly<Record<string, unknown>>
  abstract explain(path: string): ConfigExplanation
}

markAbstract(Config)
