import { createRequire } from 'node:module'
import { createAuthority } from '@tenonjs-internal/test-support/certificates'
import { installed } from '@tenonjs-internal/test-support/installed'
import {
  startRedis,
  startRedisCluster,
  startRedisSentinel,
  type RedisServer,
} from '@tenonjs-internal/test-support/redis-server'
import { startTogether } from '@tenonjs-internal/test-support/start-together'
import type { RedisConnectionConfig } from '@tenonjs/redis'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { connect, eventually, failure, statistic } from './connect.js'

// The certificate is for `localhost` alone, so 127.0.0.1 is the wrong host of the same server.
describe.runIf(installed('redis'))('TLS with a private authority', () => {
  const password = 'hunter2-secret'
  const WRONG_HOST = /TENON_REDIS_UNAVAILABLE.*127.0.0.1 is not in the cert's list/
  let authority: ReturnType<typeof createAuthority>
  let serverTls: Parameters<typeof startRedisSentinel>[0]['tls']
  let tls: { ca: string }
  beforeAll(() => {
    authority = createAuthority()
    serverTls = { ...authority.issue('localhost'), caFile: authority.caFile }
    tls = { ca: authority.ca }
  })
  afterAll(() => authority.remove())
  const started = startTogether({
    secure: () => startRedis({ password, tls: serverTls }),
    plain: () => startRedis({ password }),
    cluster: () =>
      startRedisCluster({
        password,
        tls: serverTls,
        config: ['cluster-announce-hostname localhost', 'cluster-preferred-endpoint-type hostname'],
      }),
  })
  const named = ({ port }: RedisServer) => `localhost:${port}`
  const url = (address: string) => `rediss://:${password}@${address}`

  /** Uses each kind of socket, and gives the server names that were sent. */
  async function use(config: RedisConnectionConfig) {
    const opened = vi.spyOn(createRequire(import.meta.url)('node:tls'), 'connect')
    onTestFinished(() => opened.mockRestore())
    const redis = connect(config)
    await Promise.all(['a', 'b', 'c'].map((key) => redis.set(key, key)))
    expect(await redis.multi().get('a').exec()).toEqual([[null, 'a']])
    await redis.subscribe('news', () => {})
    return [...new Set(opened.mock.calls.map(([options]: any) => options.servername))]
  }

  async function expectNothingInClear(config: RedisConnectionConfig) {
    await started.plain.command('config', 'resetstat')
    const redis = connect({ ...config, timeout: '400ms', connectTimeout: '300ms' })
    await expect(redis.set('a', 1)).rejects.toThrow('TENON_REDIS_UNAVAILABLE')
    for (const name of ['hello', 'set', 'cluster\\|slots'])
      expect(await statistic(started.plain, `cmdstat_${name}`)).toBe(0)
  }

  describe('standalone', () => {
    test('the right host gets its name, whatever else is undefined', async () => {
      const options = { ...tls, servername: undefined, checkServerIdentity: undefined }
      expect(await use({ url: url(named(started.secure)), tls: options })).toEqual(['localhost'])
    })

    test('a wrong host or an unknown authority is refused', async () => {
      await expect(use({ url: started.secure.url, tls })).rejects.toThrow(WRONG_HOST)
      await expect(use({ url: url(named(started.secure)) })).rejects.toThrow(
        /UNAVAILABLE.*certificate/,
      )
    })

    test('a server name that is given is the one that is checked', async () => {
      const config = { url: started.secure.url, tls: { ...tls, servername: 'localhost' } }
      expect(await use(config)).toEqual(['localhost'])
    })

    test.each([{}, { tls: false }, { host: 'localhost', password }])(
      '%j does not cancel rediss://',
      async (more) => {
        await expectNothingInClear({
          url: url(named(started.plain)),
          port: started.plain.port,
          ...more,
        })
      },
    )

    test('redis:// does not cancel the option', () =>
      expectNothingInClear({ url: started.plain.url, tls }))
  })

  describe('Cluster', () => {
    test('every node gets its name', async () => {
      const { nodes } = started.cluster
      for (const node of nodes)
        await eventually(async () =>
          expect(await node.command('cluster', 'slots')).not.toContain('?'),
        )
      expect(await use({ url: url(named(nodes[0]!)), cluster: true, tls })).toEqual(['localhost'])
    })

    test('a wrong host is refused, as a first node and as a discovered one', async () => {
      const [first] = started.cluster.nodes
      await expect(use({ url: first!.url, cluster: true, tls })).rejects.toThrow(WRONG_HOST)
      await first!.command('config', 'set', 'cluster-preferred-endpoint-type', 'ip')
      const error = await failure(use({ url: url(named(first!)), cluster: true, tls }))
      expect(error.cause.code).toBe('ERR_TLS_CERT_ALTNAME_INVALID')
    })

    test('a node with no TLS is refused', () =>
      expectNothingInClear({ url: url(named(started.plain)), cluster: true }))
  })

  describe('Sentinel', () => {
    let sentinel: RedisServer
    beforeAll(async () => {
      const masters = {
        right: `localhost ${started.secure.port}`,
        wrong: `127.0.0.1 ${started.secure.port}`,
        plain: `localhost ${started.plain.port}`,
      }
      const config = [
        'sentinel resolve-hostnames yes',
        'sentinel announce-hostnames yes',
        ...Object.entries(masters).map(
          ([name, address]) => `sentinel monitor ${name} ${address} 2`,
        ),
      ]
      sentinel = await startRedisSentinel({ tls: serverTls, config })
    })
    afterAll(() => sentinel.stop())
    const via = (name: string, ...nodes: string[]) => ({
      password,
      tls,
      sentinel: { name, nodes, tls },
    })

    test('the Sentinel and the master get their names', async () => {
      expect(await use(via('right', named(sentinel)))).toEqual(['localhost'])
    })

    test('a wrong host is refused, as a Sentinel and as the master', async () => {
      const byAddress = `127.0.0.1:${sentinel.port}`
      await expect(use(via('right', byAddress))).rejects.toThrow(WRONG_HOST)
      await expect(use(via('wrong', named(sentinel)))).rejects.toThrow(WRONG_HOST)
      expect(await connect(via('right', byAddress, named(sentinel))).ping()).toBe('PONG')
    })

    test('a Sentinel or a master with no TLS is refused', async () => {
      await expectNothingInClear(via('right', named(started.plain)))
      await expectNothingInClear(via('plain', named(sentinel)))
    })
  })
})
