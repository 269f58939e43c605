import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { installed } from '@tenonjs-internal/test-support/installed'
import { startMariadb } from '@tenonjs-internal/test-support/mariadb-server'
import { startPostgres } from '@tenonjs-internal/test-support/postgres-server'
import { startRedis } from '@tenonjs-internal/test-support/redis-server'
import { ServerProcess } from '@tenonjs-internal/test-support/server-process'
import { describe, expect, it, onTestFinished } from 'vitest'

async function listens(port: number) {
  const socket = connect(port, '127.0.0.1')
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy())
}

for (const [name, start] of [
  ['redis', startRedis],
  ['postgres', startPostgres],
  ['mariadb', startMariadb],
] as const) {
  it.runIf(installed(name))(`kills ${name} and restarts it on its port`, async () => {
    const server = await start()
    onTestFinished(() => server.stop())
    await server.kill()
    expect(await listens(server.port)).toBe(false)
    await server.restart()
    expect(await listens(server.port)).toBe(true)
  })
}

describe.runIf(installed('redis'))('a server process', () => {
  it('takes another port if its first was taken meanwhile, and leaves no folder', async () => {
    const thief = createServer()
    onTestFinished(() => void thief.close())
    const ports: number[] = []
    const server = await ServerProcess.start({
      program: 'redis-server',
      ready: /Ready to accept/,
      async args({ host, port }) {
        if (ports.push(port) === 1) await once(thief.listen(port, host), 'listening')
        return ['--bind', host, '--port', String(port)]
      },
    })
    await server.stop()
    expect(server.port).not.toBe(ports[0])
    expect(existsSync(server.folder)).toBe(false)
  })
})
