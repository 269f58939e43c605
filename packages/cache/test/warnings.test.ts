import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { runTenon } from '@tenonjs-internal/test-support/tenon-process'
import {
  Cacheable,
  CacheEvict,
  type CacheableOptions,
  type CacheEvictOptions,
} from '@tenonjs/cache'
import { BootWarnings } from '@tenonjs/contracts'
import { expect, test } from 'vitest'
import { boot } from './support/boot.js'

type Method = 'none' | 'id' | 'two' | 'optional' | 'user' | 'rest'

function service(method: Method, decorator: any) {
  const typed: MethodDecorator = () => {}
  class Service {
    async none() {}
    @typed async id(id: number) {
      return id
    }
    async two(id: number, page: number) {
      return [id, page]
    }
    async optional(id: number, page = 1) {
      return [id, page]
    }
    @typed async user(user: { id: number }) {
      return user
    }
    async rest(...ids: number[]) {
      return ids
    }
  }
  decorator(Service.prototype, method, {})
  return Service
}

test.each<[Method, CacheableOptions, Method, Partial<CacheEvictOptions>, RegExp?]>([
  ['id', {}, 'id', {}],
  ['none', {}, 'none', {}],
  ['none', {}, 'id', { all: true }],
  ['none', {}, 'id', { key: '' }],
  ['id', {}, 'user', { key: '#{user.id}' }],
  ['id', {}, 'none', { key: '7' }],
  ['optional', {}, 'id', {}],
  ['rest', {}, 'two', {}],
  ['id', { key: () => 1 }, 'two', {}],
  ['none', {}, 'two', { key: () => '' }],
  ['id', { prefix: 'stats:daily' }, 'none', { all: true }],
  ['id', {}, 'id', { store: 'memory' }],
  [
    'none',
    {},
    'id',
    {},
    /"stats:#\{id\}", but that of @Cacheable on Service.none is "stats:".*all: true/,
  ],
  ['id', {}, 'none', {}, /its key is "stats:"/],
  ['id', {}, 'two', {}, /its key is "stats:#\{id\}:#\{page\}"/],
  ['id', {}, 'user', {}, /its key is "stats:#\{user\}"/],
  ['id', { key: '_#{id}' }, 'id', {}, /is "stats:_#\{id\}"/],
  ['id', {}, 'id', { prefix: 'stat', all: true }, /Did you mean "stats"/],
  ['id', {}, 'id', { store: 'context' }, /in the store "context"/],
])('@Cacheable on %s %j, @CacheEvict on %s %j', async (read, cached, write, evicted, warning) => {
  const services = [
    service(read, Cacheable({ prefix: 'stats', ...cached })),
    service(write, CacheEvict({ prefix: 'stats', ...evicted })),
  ]
  const { get } = await boot({ services })
  expect(get(BootWarnings).all()).toEqual(warning ? [expect.stringMatching(warning)] : [])
})

test('a template says so when a wrapper hides names that no build has recorded', async () => {
  const Service = service('id', Cacheable({ key: '#{id}' }))
  const original = Object.getOwnPropertyDescriptor(Service.prototype, 'id')!.value
  Service.prototype.id = function (...args) {
    return original.apply(this, args)
  }
  await expect(boot({ services: [Service] })).rejects.toThrow(/INVALID_TEMPLATE.*wrapper hides/)
})

test('a built app keeps names under a wrapper, and tenon check prints the warning', async () => {
  const source = `import { Cache, Cacheable, CacheEvict } from '@tenonjs/cache'
    import { Injectable } from '@tenonjs/container'
    function Timed(_: object, __: string, descriptor: PropertyDescriptor) {
      const original = descriptor.value
      descriptor.value = function (...args: unknown[]) { return original.apply(this, args) }
    }
    @Injectable()
    export class Stats {
      constructor(readonly cache: Cache) {}
      @Cacheable({ prefix: 'stats', key: '#{year}' }) @Timed
      async total(unit: string, year: number) { return unit + year }
      @CacheEvict({ prefix: 'stats' }) @Timed
      async sell(item: string, count: number) { return item + count }
    }`
  const options = { packages: ['cache', 'context', 'support'], typescript: true }
  const { path } = tempApp({ 'app/stats.ts': source }, options)
  const { code, stdout, stderr } = await runTenon(path, ['check'])
  expect([code, stdout + stderr]).toEqual([
    0,
    expect.stringMatching(/"stats:#\{item\}:#\{count\}"[^]*"stats:#\{year\}"/),
  ])
})
