import { Container, Injectable } from '@tenonjs/container'
import { Context } from '@tenonjs/context'
import { describe, expect, test } from 'vitest'
import { failure, gate } from './failure.js'

@Injectable({ scope: 'scoped' })
class Cart {
  #items: string[] = []
  note = ''
  add(item: string) {
    this.#items.push(item)
  }
  get items() {
    return this.#items
  }
}

@Injectable()
class Shop {
  constructor(readonly cart: Cart) {}
}

const inRequests = () => new Container({ scopes: Context })

describe('scoped services', () => {
  test('are one for each request and each container', async () => {
    const [container, other] = [inRequests(), inRequests()]
    const first = await Context.run(() => {
      expect(container.isResolved(Cart)).toBe(false)
      expect(container.get(Cart)).toBe(container.get(Cart))
      expect(container.isResolved(Cart)).toBe(true)
      expect(other.get(Cart)).not.toBe(container.get(Cart))
      return container.get(Cart)
    })
    expect(await container.runInScope(() => container.get(Cart))).not.toBe(first)
    expect(failure(() => container.get(Cart)).code).toBe('TENON_NO_SCOPE')
  })

  test("reach a singleton as a proxy to the current request's instance", async () => {
    const container = inRequests()
    const shop = container.get(Shop)
    expect(shop.cart).toBeInstanceOf(Cart)
    expect(failure(() => shop.cart.items).code).toBe('TENON_NO_SCOPE')
    const add = await Context.run(() => Reflect.get(shop.cart, 'add'))
    const request = (name: string) =>
      Context.run(async () => {
        shop.cart.add(name)
        shop.cart.note = name
        await Promise.resolve()
        add(name)
        return [shop.cart.items, JSON.stringify(shop.cart), container.get(Cart).note]
      })
    const names = [...Array(50).keys()].map(String)
    expect(await Promise.all(names.map(request))).toEqual(
      names.map((name) => [[name, name], `{"note":"${name}"}`, name]),
    )
    expect(container.scopeOf(Shop)).toBe('singleton')
  })

  test.each([inRequests, () => new Container()])(
    'are never captured by a singleton',
    async (create) => {
      class Outer {
        static inject = [Shop, 'cart']
        constructor(
          readonly shop: Shop,
          readonly cart: Cart,
        ) {}
      }
      const container = create().bind(Shop).alias('cart', Cart)
      container.singleton('sync', (c) => ({ cart: c.get(Cart) }))
      container.singleton('async', async (c) => (await Promise.resolve(), { cart: c.get(Cart) }))
      const carts = await container.runInScope(async () => {
        for (let round = 0; round < 3; round++)
          expect(container.get(Shop).cart).toBe(container.get(Cart))
        container.get(Cart).add('first request')
        const outer = container.get(Outer)
        const made = [container.get<Shop>('sync'), await container.getAsync<Shop>('async')]
        return [outer.shop.cart, outer.cart, ...made.map(({ cart }) => cart)]
      })
      await container.runInScope(() =>
        expect(carts.map((cart) => cart.items)).toEqual([[], [], [], []]),
      )
    },
  )

  test("cannot be used by a singleton's constructor", async () => {
    class Eager {
      static inject = [Cart]
      constructor(cart: Cart) {
        cart.add('x')
      }
    }
    await expect(Context.run(() => inRequests().get(Eager))).rejects.toMatchObject({
      code: 'TENON_NO_SCOPE',
    })
  })

  test('with managed: false, are asked for on each use and never disposed', async () => {
    let disposed = 0
    let cart = Object.assign(new Cart(), { dispose: () => disposed++ })
    const container = inRequests()
      .define({ provide: Cart, useFactory: () => cart, scope: 'scoped', managed: false })
      .scoped('same', (c) => c.get(Cart))
    const shop = container.get(Shop)
    expect(shop.cart).toBeInstanceOf(Cart)
    await Context.run(() => {
      expect(container.get('same')).toBe(cart)
      cart = Object.assign(new Cart(), { note: 'replaced', dispose: () => disposed++ })
      expect([shop.cart.note, container.get(Cart).note]).toEqual(['replaced', 'replaced'])
    })
    expect(disposed).toBe(0)
  })

  test('that are no objects say so when used through a proxy', async () => {
    const container = inRequests().scoped(Cart, () => 'text' as never)
    await expect(Context.run(() => container.get(Shop).cart.note)).rejects.toMatchObject({
      code: 'TENON_CANNOT_PROXY',
    })
  })

  test('work with no scope source, one scope at a time', async () => {
    const container = new Container()
    const { open, opened } = gate()
    const running = container.runInScope(async () => {
      container.get(Shop).cart.add('a')
      await opened
      return container.get(Cart).items
    })
    await expect(container.runInScope(() => 1)).rejects.toMatchObject({
      code: 'TENON_SCOPE_OVERLAP',
    })
    open()
    expect(await running).toEqual(['a'])
    expect(await container.runInScope(() => container.get(Shop).cart.items)).toEqual([])
  })
})

describe('disposal', () => {
  function disposables() {
    const log: string[] = []
    const make = (name: string, method: PropertyKey = 'dispose') => ({
      [method]: () => log.push(name),
    })
    return { log, make }
  }

  test('goes in reverse order of creation, once, for what the container built', async () => {
    const { log, make } = disposables()
    const container = new Container()
      .instance('value', make('value'))
      .singleton('a', () => make('a', Symbol.asyncDispose))
      .singleton('b', (c) => (c.get('a'), make('b', Symbol.dispose)))
      .singleton('c', () => make('c'))
      .singleton('again', (c) => c.get('a'))
      .singleton('borrowed', (c) => c.get('value'))
      .singleton('self', async (c) => c)
      .singleton('unused', () => make('unused'))
    for (const key of ['c', 'b', 'again', 'borrowed', 'self']) await container.getAsync(key)
    container.forget('c')
    await Promise.all([container.dispose(), container.dispose()])
    await container.dispose()
    expect(log).toEqual(['b', 'a', 'c'])
  })

  test('carries on past failures, and reports them all', async () => {
    const { log, make } = disposables()
    const broken = (text: string) => () => ({ dispose: () => Promise.reject(new Error(text)) })
    const container = new Container().singleton('a', () => make('a'))
    container.singleton('b', broken('first')).singleton('c', broken('second'))
    for (const key of ['a', 'b', 'c']) container.get(key)
    await expect(container.dispose()).rejects.toThrow(
      /TENON_DISPOSE_FAILED[^]*c\s+second[^]*b\s+first/,
    )
    expect(log).toEqual(['a'])
  })

  test.each([inRequests, () => new Container()])(
    'ends with the scope, even after a throw',
    async (create) => {
      const { log, make } = disposables()
      const container = create().singleton('shared', () => make('shared'))
      container.scoped('a', () => make('a')).scoped('b', (c) => (c.get('a'), make('b')))
      container.scoped('borrowed', (c) => c.get('shared'))
      const work = () => {
        container.get('b')
        container.get('borrowed')
        throw new Error('failed')
      }
      await expect(container.runInScope(work)).rejects.toThrow('failed')
      expect(log).toEqual(['b', 'a'])
    },
  )

  test('leaks nothing that is finished too late', async () => {
    const { log, make } = disposables()
    const { open, opened } = gate()
    const container = inRequests()
    container.singleton('db', async () => (await opened, make('db')))
    container.scoped('tx', async () => (await opened, make('tx')))
    const late = await Context.run(() => [container.getAsync('db'), container.getAsync('tx')])
    await container.dispose()
    open()
    const refused = { status: 'rejected', reason: { code: 'TENON_ALREADY_DISPOSED' } }
    expect(await Promise.allSettled(late)).toMatchObject([refused, refused])
    expect(log.toSorted()).toEqual(['db', 'tx'])
  })
})
