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
