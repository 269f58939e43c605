import type { NatsConnection } from '@nats-io/transport-node'
import { Context } from '@tenonjs/context'
import { TenonError } from '@tenonjs/contracts'
import { parseDuration, withDeadline } from '@tenonjs/support'
import type { NatsConfig } from './nats-config.js'

export const unavailable = (reason: string, cause?: unknown): TenonError =>
  new TenonError('TENON_NATS_FAILED', reason, {
    cause,
    hint: 'Check that the server at NATS_URL runs, and that something listens to the subject.',
  })

/** The app's one connection, opened at first use. Once open, it reconnects for as long as it takes. */
export class Connection {
  readonly timeoutMs: number
  readonly #settings: NatsConfig
  #opening: Promise<NatsConnection> | undefined
  #streamsMade: Promise<void> | undefined

  constructor(settings: NatsConfig) {
    this.#settings = settings
    this.timeoutMs = parseDuration(settings.timeout!)
  }

  get(): Promise<NatsConnection> {
    return (this.#opening ??= Context.detach(() => this.#open()).catch((cause: unknown) => {
      this.#opening = undefined
      throw unavailable('cannot connect to NATS', cause)
    }))
  }

  /** Resolves when the server has all that was sent. */
  async flush(): Promise<void> {
    await withDeadline(
      (await this.get()).flush(),
      this.timeoutMs,
      () => new Error('timeout'),
    ).catch((cause: unknown) => {
      throw unavailable('NATS did not answer', cause)
    })
  }

  ensureStreams(): Promise<void> {
    return (this.#streamsMade ??= this.#makeStreams().catch((error: unknown) => {
      this.#streamsMade = undefined
      throw error
    }))
  }

  async dispose(): Promise<void> {
    const connection = await this.#opening?.catch(() => {})
    if (connection) await this.flush().catch(() => {})
    await connection?.close()
  }

  async #open(): Promise<NatsConnection> {
    const { connect } = await import('@nats-io/transport-node')
    const urls = this.#settings.url!.split(',').map((url) => new URL(url))
    const [user, pass] = [urls[0]!.username, urls[0]!.password].map(decodeURIComponent)
    const connection = await connect({
      servers: urls.map(({ host }) => host),
      ...(pass ? { user, pass } : { token: user || undefined }),
      tls:
        this.#settings.tls ?? (urls.some(({ protocol }) => protocol === 'tls:') ? {} : undefined),
      timeout: this.timeoutMs,
      maxReconnectAttempts: -1,
      reconnectTimeWait: 500,
      ignoreAuthErrorAbort: true,
      pingInterval: 10_000,
    })
    // The server may close it for good, such as for a protocol error.
    void connection.closed().then(() => (this.#opening = undefined))
    return connection
  }

  async #makeStreams(): Promise<void> {
    const { jetstreamManager } = await import('@nats-io/jetstream')
    const { streams } = await jetstreamManager(await this.get(), { timeout: this.timeoutMs })
    const existing = new Set<string>()
    for await (const name of streams.names()) existing.add(name)
    for (const [name, { subjects, maxAge = '7d', replicas = 1 }] of Object.entries(
      this.#settings.streams ?? {},
    )) {
      if (!existing.has(name))
        await streams.add({
          name,
          subjects: [...subjects],
          max_age: parseDuration(maxAge) * 1e6,
          num_replicas: replicas,
        })
    }
  }
}
