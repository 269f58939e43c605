import { execFile } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { vi } from 'vitest'
import type { Certificate } from './certificates.js'
import { freePort } from './free-port.js'
import { program } from './installed.js'
import { controls, ServerProcess, type ServerControls } from './server-process.js'

export interface RedisOptions {
  readonly password?: string
  /** Accepts TLS only. With `true`, its certificate is self-signed, for 127.0.0.1 and localhost. */
  readonly tls?: boolean | (Certificate & { readonly caFile: string })
  /** More lines for `redis.conf`. Data survives `restart()` only with `appendonly yes`. */
  readonly config?: readonly string[]
}

export interface RedisServer extends ServerControls {
  /** `redis://` or `rediss://`, with the password. */
  readonly url: string
  /** With `tls`, the certificate to trust, as PEM. */
  readonly ca: string | undefined
  /** Suspends it: sockets stay open and nothing answers. */
  freeze(): void
  thaw(): void
  /** Runs one command through `redis-cli` and gives what that prints. */
  command(...args: readonly (string | number)[]): Promise<string>
}

export interface RedisCluster {
  /** Three masters, each with a third of the slots. */
  readonly nodes: readonly RedisServer[]
  stop(): Promise<void>
}

export interface RedisSentinels {
  /** The name under which the Sentinels know the master. */
  readonly name: string
  readonly sentinels: readonly RedisServer[]
  /** The first master and its replica. These do not swap at a fail-over. */
  readonly master: RedisServer
  readonly replica: RedisServer
  /**
   * Promotes the replica and waits until every Sentinel names it. By default the master is killed
   * first; with `{ kill: false }` it stays up and is demoted some seconds later.
   */
  failOver(options?: { readonly kill?: boolean }): Promise<void>
  stop(): Promise<void>
}

const CERTIFICATE = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2
  -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1,DNS:localhost -keyout key.pem -out cert.pem`

function tlsLines(tls: NonNullable<RedisOptions['tls']>, port: number): string[] {
  const selfSigned = { certFile: 'cert.pem', keyFile: 'key.pem', caFile: 'cert.pem' }
  const { certFile, keyFile, caFile } = typeof tls === 'object' ? tls : selfSigned
  const files = [
    `tls-cert-file ${certFile}`,
    `tls-key-file ${keyFile}`,
    `tls-ca-cert-file ${caFile}`,
  ]
  return [
    'port 0',
    `tls-port ${port}`,
    ...files,
    'tls-auth-clients no',
    'tls-cluster yes',
    'tls-replication yes',
  ]
}

async function start(
  { password, tls, config = [] }: RedisOptions,
  role?: 'cluster' | 'sentinel',
): Promise<RedisServer> {
  const server = await ServerProcess.start({
    program: 'redis-server',
    ready: /Ready to accept connections|Sentinel ID is/,
    async prepare(server) {
      if (tls === true) await server.run('openssl', CERTIFICATE.split(/\s+/))
    },
    async args({ host, port, folder }) {
      const lines = [
        `bind ${host}`,
        ...(tls ? tlsLines(tls, port) : [`port ${port}`]),
        ...(password ? [`requirepass ${JSON.stringify(password)}`] : []),
        ...(role === 'sentinel' ? [] : ['save ""']),
        ...(role === 'cluster' ? ['cluster-enabled yes', `cluster-port ${await freePort()}`] : []),
        ...config,
      ]
      writeFileSync(join(folder, 'redis.conf'), `${lines.join('\n')}\n`)
      return [join(folder, 'redis.conf'), ...(role === 'sentinel' ? ['--sentinel'] : [])]
    },
  })
  const { host, port, folder } = server
  const certificate = typeof tls === 'object' ? tls.caFile : join(folder, 'cert.pem')
  const login = password ? `:${encodeURIComponent(password)}@` : ''
  const cli = ['-h', host, '-p', port, ...(tls ? ['--tls', '--cacert', certificate] : [])]
  return {
    ...controls(server),
    url: `${tls ? 'rediss' : 'redis'}://${login}${host}:${port}`,
    ca: tls ? readFileSync(certificate, 'utf8') : undefined,
    freeze: () => server.signal('SIGSTOP'),
    thaw: () => server.signal('SIGCONT'),
    async command(...args) {
      const { stdout } = await promisify(execFile)(
        program('redis-cli'),
        [...cli, '-e', ...args].map(String),
        { env: { REDISCLI_AUTH: password }, timeout: 30_000 },
      )
      return stdout.trim()
    },
  }
}

/** Repeats a command on each server until it succeeds and its reply matches. */
async function until(
  servers: readonly RedisServer[],
  command: string,
  pattern: RegExp,
): Promise<void> {
  for (const server of servers) {
    const ask = async (): Promise<void> => {
      const reply = await server.command(...command.split(' '))
      if (!pattern.test(reply)) throw new Error(`No ${pattern} in ${command}:\n${reply}`)
    }
    await vi.waitFor(ask, { timeout: 60_000, interval: 100 })
  }
}

async function stopAll(servers: readonly RedisServer[]): Promise<void> {
  await Promise.all(servers.map((server) => server.stop()))
}

/** Starts a standalone Redis. Call `stop()` in `afterAll` or `onTestFinished`. */
export function startRedis(options: RedisOptions = {}): Promise<RedisServer> {
  return start(options)
}

/** Starts one Sentinel. Name its masters in `config`. */
export function startRedisSentinel(options: RedisOptions): Promise<RedisServer> {
  return start(options, 'sentinel')
}

/** Starts a Cluster and waits until every node serves. */
export async function startRedisCluster(options: RedisOptions = {}): Promise<RedisCluster> {
  const slots = ['0 5460', '5461 10922', '10923 16383']
  const nodes = await Promise.all(
    slots.map(async (range, index) => {
      const node = await start(options, 'cluster')
      await node.command('cluster', 'addslotsrange', ...range.split(' '))
      await node.command('cluster', 'set-config-epoch', index + 1)
      return node
    }),
  )
  for (const [index, node] of nodes.entries()) {
    const busPort = (await node.command('config', 'get', 'cluster-port')).replace(/\D/g, '')
    for (const other of nodes.slice(index + 1))
      await other.command('cluster', 'meet', node.host, node.port, busPort)
  }
  await until(nodes, 'cluster info', /cluster_state:ok/)
  return { nodes, stop: () => stopAll(nodes) }
}

/** Starts a master, its replica and two Sentinels. The password is that of the first two only. */
export async function startRedisSentinels(
  options: Pick<RedisOptions, 'password'> = {},
): Promise<RedisSentinels> {
  const name = 'primary'
  const secret = options.password && JSON.stringify(options.password)
  const config = ['repl-diskless-sync-delay 0', ...(secret ? [`masterauth ${secret}`] : [])]
  const master = await start({ ...options, config })
  const address = `${master.host} ${master.port}`
  const replica = await start({ ...options, config: [...config, `replicaof ${address}`] })
  await until([replica], 'info replication', /master_link_status:up/)

  // They never decide on a fail-over themselves, so a busy machine cannot cause one.
  const watch = [
    `sentinel monitor ${name} ${address} 3`,
    ...(secret ? [`sentinel auth-pass ${name} ${secret}`] : []),
  ]
  const sentinels = await Promise.all([1, 2].map(() => start({ config: watch }, 'sentinel')))
  await until(sentinels, `sentinel replicas ${name}`, /master-link-status\nok/)
  return {
    name,
    sentinels,
    master,
    replica,
    async failOver({ kill = true } = {}) {
      if (kill) await master.kill()
      await until(sentinels.slice(0, 1), `sentinel failover ${name}`, /^OK/)
      const promoted = new RegExp(`\n${replica.port}$`)
      await until(sentinels, `sentinel get-master-addr-by-name ${name}`, promoted)
    },
    stop: () => stopAll([...sentinels, replica, master]),
  }
}
