import { lookup } from 'node:dns/promises'
import { once } from 'node:events'
import { chmod, lstat, readFile } from 'node:fs/promises'
import { connect, type AddressInfo } from 'node:net'
import { dirname, resolve } from 'node:path'
import type { Server as TlsServer } from 'node:tls'
import { messageOf, TenonError, type ServerAddress } from '@tenonjs/contracts'
import type { FastifyInstance } from 'fastify'
import { DEFAULT_HOST, type ListenSettings, type TlsSettings } from '../settings.js'

const PORT_FAILURES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use',
  EACCES: 'this user may not open the port',
  EADDRNOTAVAIL: 'the address does not belong to this machine',
  ENOTFOUND: 'the host is unknown',
}

const SOCKET_FAILURES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another process listens on it',
  EACCES: 'this user may not create or replace it',
  ENOENT: 'its folder does not exist',
}

/** Some versions of Node cut a longer path short, and listen there. */
const MAX_SOCKET_PATH_BYTES = process.platform === 'linux' ? 107 : 103

/**
 * Opens the port or socket of one named server.
 * @param root The folder that relative paths start from.
 */
export async function listen(
  fastify: FastifyInstance,
  name: string,
  settings: ListenSettings,
  root: string,
): Promise<ServerAddress> {
  const { host = DEFAULT_HOST, port = 0, tls, mode } = settings
  const path = settings.path ? resolve(root, settings.path) : undefined
  const scheme = tls ? 'https' : 'http'
  const authority = host.includes(':') ? `[${host}]` : host
  try {
    if (tls) await loadCertificate(fastify.server as unknown as TlsServer, tls, root)
    if (path) {
      await listenOnSocket(fastify, path, mode)
      const url = `${scheme}+unix://${encodeURIComponent(path)}`
      return { name, host: 'localhost', port: 0, path, url }
    }
    // Given 'localhost', Fastify would open a second server, whose connections nobody drains.
    await fastify.listen({ host: host === 'localhost' ? (await lookup(host)).address : host, port })
    const bound = (fastify.server.address() as AddressInfo).port
    return { name, host, port: bound, url: `${scheme}://${authority}:${bound}` }
  } catch (cause) {
    const { code = '' } = cause as NodeJS.ErrnoException
    const reason = (path ? SOCKET_FAILURES : PORT_FAILURES)[code] ?? messageOf(cause)
    const variables = name === 'http' && !path && code ? 'PORT and HOST, or ' : ''
    throw new TenonError(
      'TENON_LISTEN_FAILED',
      `cannot listen on ${path ?? `${authority}:${port}`}: ${reason}. Check ${variables}server.servers.${name}.`,
      { cause },
    )
  }
}

async function loadCertificate(server: TlsServer, tls: TlsSettings, root: string): Promise<void> {
  if (!(tls.cert && tls.key) && !tls.pfx && !tls.SNICallback) {
    throw new Error('tls needs a cert and a key, a pfx, or an SNICallback')
  }
  const read = async (
    name: 'cert' | 'key' | 'ca' | 'pfx',
  ): Promise<string | Buffer | undefined> => {
    const value = tls[name]
    if (typeof value !== 'string' || value.includes('-----BEGIN ')) return value
    return readFile(resolve(root, value)).catch(({ code }: NodeJS.ErrnoException) => {
      // The value stays out of the message, since it may be a damaged key and not a path.
      throw new Error(`tls.${name} is neither PEM text nor a file that can be read (${code})`)
    })
  }
  const [cert, key, ca, pfx] = await Promise.all([
    read('cert'),
    read('key'),
    read('ca'),
    read('pfx'),
  ])
  try {
    server.setSecureContext({ ...tls, cert, key, ca, pfx })
  } catch (cause) {
    throw new Error(`its tls settings cannot be used (${messageOf(cause)})`, { cause })
  }
}

async function listenOnSocket(
  fastify: FastifyInstance,
  path: string,
  mode?: number,
): Promise<void> {
  if (Buffer.byteLength(path) > MAX_SOCKET_PATH_BYTES) {
    throw new Error(`a socket's path may have ${MAX_SOCKET_PATH_BYTES} bytes at most`)
  }
  if (process.platform !== 'win32') await removeStaleSocket(path)
  await fastify.listen({ path })
  if (mode !== undefined) await chmod(path, mode)
}

/** Removes the socket file that a killed server left behind, and nothing else. */
async function removeStaleSocket(path: string): Promise<void> {
  // Node reports a missing folder as EACCES.
  await lstat(dirname(path))
  const found = await lstat(path).catch(() => undefined)
  if (!found) return
  if (!found.isSocket()) throw new Error('a file that is not a socket is in the way')
  const { withFileLock } = await import('@tenonjs/support/component')
  // Workers start together, and one must not remove the socket that another has just opened.
  await withFileLock(`${path}.lock`, async (lock) => {
    const probe = connect(path)
    const refused = await once(probe, 'connect').then(
      () => false,
      ({ code }: NodeJS.ErrnoException) => code === 'ECONNREFUSED',
    )
    probe.destroy()
    if (refused) await lock.remove(path)
  })
}
