import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { PinnedProcess } from './pinned-process.js'
import { freePort, HOST, untilListening } from './ports.js'
import { scratchFolder } from './scratch-folder.js'

/** A Redis of the benchmark's own, which keeps its data over a restart. */
export class RedisServer implements AsyncDisposable {
  readonly #port: number
  readonly #folder = mkdtempSync(join(scratchFolder, 'redis-'))
  #process: PinnedProcess | undefined

  private constructor(port: number) {
    this.#port = port
  }

  static async create(): Promise<RedisServer> {
    const server = new RedisServer(await freePort())
    await server.start()
    return server
  }

  /** Makes an app keep its sessions and cache here. */
  get env(): Record<string, string> {
    const url = `redis://${HOST}:${this.#port}`
    return { REDIS_URL: url, SESSION_DRIVER: 'redis', CACHE_DRIVER: 'redis' }
  }

  async start(): Promise<void> {
    const settings = ['--bind', HOST, '--port', String(this.#port), '--dir', this.#folder]
    this.#process = new PinnedProcess('load', ['redis-server', ...settings, '--save', '3600 1'])
    await untilListening(this.#process, this.#port)
  }

  async stop(): Promise<void> {
    await this.#process?.stop('SIGTERM')
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.stop()
  }
}
