import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Cluster, Redis, type RedisOptions } from 'ioredis'
import { expect, onTestFinished, vi } from 'vitest'

interface Address {
  host: string
  port: number
}

export function tempFolder() {
  const path = mkdtempSync(join(tmpdir(), 'tenon-cache-'))
  onTestFinished(() => rmSync(path, { recursive: true, force: true, maxRetries: 5 }))
  return path
}

/** A client with the defaults of ioredis, which queue and retry for over a minute. */
export function connect(
  { host, port }: Address,
  options: Pick<RedisOptions, 'keyPrefix' | 'username' | 'password'> = {},
) {
  const client = new Redis({ host, port, ...options }).on('error', () => {})
  onTestFinished(() => client.disconnect())
  return client
}

export function connectCluster([{ host, port }]: readonly Address[], keyPrefix = '') {
  const client = new Cluster([{ host, port }], { keyPrefix }).on('error', () => {})
  onTestFinished(() => client.disconnect())
  return client
}

/** A loader that waits until the test ends it. */
export function gate<T = unknown>() {
  let open!: (value: T) => void
  let fail!: (error: unknown) => void
  const result = new Promise<T>((resolve, reject) => ([open, fail] = [resolve, reject]))
  const load = vi.fn(() => result)
  return { load, open, fail, started: () => until(() => load.mock.calls.length > 0) }
}

export function until(holds: () => unknown) {
  return vi.waitUntil(holds, { timeout: 30_000, interval: 5 })
}

export function times<T>(count: number, work: (index: number) => T) {
  return Promise.all(Array.from({ length: count }, (_, index) => work(index)))
}

export const spyLogger = () => ({ warn: vi.fn<(message: string, fields?: any) => void>() })

export const coded = (code: string, message: RegExp | string = '') => ({
  code,
  message: expect.stringMatching(message),
})
