import type { Server } from 'node:http'

/** What takes a named server's requests first: Node alone, or Fastify if there are plugins. */
export interface Front {
  readonly server: Server
  listen(host: string, port: number): Promise<void>
  /** Waits for `idle`, and then closes. */
  close(idle: Promise<void>): Promise<void>
}
