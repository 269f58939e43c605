import { Session } from '@tenonjs/session'
import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { failsWith, visitor, visitorWith } from './visitor.js'

describe('data', () => {
  it('reads and writes dot paths', () => {
    const session = new Session()
    session.put('user.name', 'Ada')
    session.put({ 'user.age': 36, theme: null })
    session.push('user.teams', 'core')
    expect(session.increment('visits')).toBe(1)
    expect(session.increment('visits', -3)).toBe(-2)
    expect(session.get('user.teams.0')).toBe('core')
    expect(session.all()).toEqual({
      user: { name: 'Ada', age: 36, teams: ['core'] },
      theme: null,
      visits: -2,
    })
    expect([session.has('theme'), session.exists('theme')]).toEqual([false, true])
    expect([session.has('user.age'), session.exists('user.city')]).toEqual([true, false])
  })

  it('uses a fallback for a missing key only', () => {
    const session = new Session()
    session.put({ zero: 0, none: null })
    const fallback = vi.fn(() => 'made')
    expect([session.get('zero', fallback), session.get('none', fallback)]).toEqual([0, null])
    expect(fallback).not.toHaveBeenCalled()
    expect([session.get('a', fallback), session.get('a', 'given')]).toEqual(['made', 'given'])
    const url = new URL('https://example.com')
    expect(session.get('a', url)).toBe(url)
    expect(session.exists('a')).toBe(false)
  })

  it('removes, forgets and flushes', async () => {
    const browser = await visitorWith({ a: { b: 1, c: 2 }, d: 3, e: 4, f: 5, g: 6, h: 7 })
    const token = await browser.request((session) => {
      expect([session.remove('a.b'), session.remove('a.b', 'none')]).toEqual([1, 'none'])
      session.forget('d')
      session.forget(['e', 'f'])
      session.put('g', undefined)
      return session.token()
    })
    expect(await browser.data()).toEqual({ a: { c: 2 }, h: 7 })
    await browser.request((session) => session.clear())
    expect(await browser.data()).toEqual({})
    expect((await browser.open()).token()).toBe(token)
  })

  it('stores a copy, and never changes what it was given', async () => {
    const cart = { items: ['a'] }
    const browser = visitor()
    await browser.request((session) => {
      session.put('cart', cart)
      session.push('cart.items', 'b')
    })
    cart.items.push('c')
    expect(cart.items).toEqual(['a', 'c'])
    expect(await browser.data()).toEqual({ cart: { items: ['a', 'b'] } })
  })

  it('gives back any storable value as it went in', async () => {
    const key = fc.string().filter((text) => text !== '__proto__')
    const values = [
      fc.string({ unit: 'binary' }),
      fc.constantFrom('\ud800', '\\\udfff', '\0', '</script>', null, true),
      fc.double(),
    ]
    const kinds = { key, values, withBigInt: true, withDate: true, withMap: true, withSet: true }
    await fc.assert(
      fc.asyncProperty(fc.anything({ ...kinds, maxDepth: 3 }), async (value) => {
        const browser = await visitorWith({ value })
        const session = await browser.open()
        expect(session.get('value')).toEqual(value)
        await browser.save(session)
        expect(browser.calls).toEqual(['read'])
      }),
      { seed: 7, numRuns: 300 },
    )
  })

  it('refuses what would not come back, with its path', () => {
    const session = new Session()
    const circular: Record<string, unknown> = {}
    circular.self = circular
    for (const bad of [() => 1, Symbol('s'), new (class User {})(), Buffer.from('a'), circular]) {
      expect(() => session.put('a', { b: [bad] })).toThrow(
        /UNSTORABLE: cannot keep .+ in the session/,
      )
    }
    expect(session.all()).toEqual({})
  })

  it('refuses bad keys and wrong types, and changes nothing', () => {
    const session = new Session()
    const data = { text: 'secret', at: new Date(0), list: [1] }
    session.put(data)
    const invalid = failsWith('TENON_SESSION_INVALID_ARGUMENT')
    expect(() => session.put('', 1)).toThrow(invalid)
    expect(() => session.get(5 as never)).toThrow(invalid)
    expect(() => session.increment('n', Number.NaN)).toThrow(invalid)
    expect(() => session.push('text', 1)).toThrow(
      /WRONG_TYPE.*push to a session value that is a string\n/,
    )
    expect(() => session.increment('text')).toThrow(failsWith('TENON_SESSION_WRONG_TYPE'))
    expect(() => session.put('at.x', 1)).toThrow(failsWith('TENON_SESSION_WRONG_TYPE'))
    expect(() => session.put('list.9', 1)).toThrow(failsWith('TENON_INVALID_PATH'))
    expect(session.all()).toEqual(data)
  })

  it('never reaches a prototype', async () => {
    const browser = visitor()
    await browser.request((session) => {
      expect(() => session.put('__proto__.x', 1)).toThrow(failsWith('TENON_INVALID_PATH'))
      expect(() => session.put('a', JSON.parse('{"__proto__":{"x":1}}'))).toThrow(/__proto__/)
      expect(session.get('toString')).toBeUndefined()
      session.put('constructor.prototype.x', 1)
    })
    expect({}).not.toHaveProperty('x')
    expect((await browser.open()).get('constructor.prototype.x')).toBe(1)
  })
})

it('names no key and no value in an error', () => {
  const session = new Session()
  session.put({ CANARY: { text: 'CANARY', list: [], at: new Date() } })
  for (const mistake of [
    () => session.put('CANARY.a', { CANARY: Symbol('CANARY') }),
    () => session.put('CANARY.a', new URL('http://CANARY.test')),
    () => session.push('CANARY.text', 1),
    () => session.increment('CANARY.text'),
    () => session.put('CANARY.at.CANARY', 1),
    () => session.put('CANARY.list.CANARY', 1),
    () => session.put('CANARY.__proto__.CANARY', 1),
  ]) {
    expect(mistake).toThrow(/^TENON_(?!.*CANARY)/is)
  }
})

describe('all()', () => {
  it.each<[string, (session: Session) => unknown]>([
    ['remove', (session) => session.remove('cart')],
    ['forget of an inner key', (session) => session.forget('cart.a')],
    ['put', (session) => session.put('cart.b', 2)],
    ['flush', (session) => session.flush()],
    ['invalidate', (session) => session.invalidate()],
  ])('gives data that a later %s leaves alone', async (_, change) => {
    const browser = await visitorWith({ cart: { a: 1 } })
    const [before, after] = await browser.request((session) => {
      const data = session.all()
      change(session)
      return [data, session.all()]
    })
    expect(before).toEqual({ cart: { a: 1 } })
    expect(after).not.toEqual(before)
    expect(await browser.data()).toEqual(after)
  })

  it('saves the edits made to it, and nothing else of it', async () => {
    const browser = await visitorWith({ cart: { a: 1 }, gone: 1, old: 1 })
    await browser.request((session) => {
      const data: any = session.all()
      session.remove('gone')
      data.cart.b = 2
      expect(session.get('cart.b')).toBe(2)
      delete data.old
      expect(session.exists('old')).toBe(false)
    })
    expect(await browser.data()).toEqual({ cart: { a: 1, b: 2 } })
  })
})

describe('changes made in place', () => {
  it('are saved, at any depth and in any kind of object', async () => {
    const browser = await visitorWith({
      cart: { items: [{ n: 1 }], old: true, at: new Date(0), tags: new Set() },
    })
    await browser.request((session) => {
      const cart = session.get<any>('cart')
      cart.items[0].n++
      session.push('cart.items', { n: 5 })
      cart.items.push({ n: 6 })
      delete cart.old
      cart.at.setTime(1)
      cart.tags.add('x')
      session.all().top = 1
    })
    const items = [{ n: 2 }, { n: 5 }, { n: 6 }]
    const cart = { items, at: new Date(1), tags: new Set(['x']) }
    expect(await browser.data()).toEqual({ cart, top: 1 })
  })

  it('are saved after the object was put back', async () => {
    const browser = await visitorWith({ cart: {} })
    await browser.request((session) => {
      const cart = session.get<any>('cart')
      cart.a = 1
      session.put('cart', cart)
      cart.b = 2
    })
    expect(await browser.data()).toEqual({ cart: { a: 1, b: 2 } })
  })

  it('are saved when made to a fallback, which itself stays as it was', async () => {
    const browser = visitor()
    const none: number[] = []
    await browser.request((session) => session.get('list', none))
    expect(browser.cookie).toBeUndefined()
    await browser.request((session) => {
      session.get('list', none).push(1)
      session.get('list', none).push(2)
      const other = session.get('other', none)
      other.push(3)
      session.put('other', other)
    })
    expect(await browser.data()).toEqual({ list: [1, 2], other: [3] })
    expect(none).toEqual([])
  })

  it('merge with those of a parallel request', async () => {
    const browser = await visitorWith({ cart: { items: [] } })
    const sessions = [await browser.open(), await browser.open()]
    for (const [n, session] of sessions.entries()) {
      const cart = session.get<any>('cart')
      cart.items.push(n)
      cart[`key${n}`] = n
      session.get<number[]>('seen', []).push(n)
      await browser.save(session)
    }
    const cart = { items: [0, 1], key0: 0, key1: 1 }
    expect(await browser.data()).toEqual({ cart, seen: [0, 1] })
  })

  it('fail the save if they cannot be stored', async () => {
    const browser = await visitorWith({ cart: {} })
    const request = browser.request((session) => (session.get<any>('cart').pay = () => 1))
    await expect(request).rejects.toThrow(/UNSTORABLE: cannot keep .*function/)
  })

  it('store what the request saw, whatever it mixes them with', async () => {
    const path = fc.constantFrom('a', 'b', 'a.x', 'a.y', 'a.x.z', 'b.0')
    const value = fc.oneof(fc.nat(3), fc.constant({}), fc.array(fc.nat(3)), fc.constant({ x: [] }))
    const steps: Record<string, (session: Session, key: string, value: unknown) => unknown> = {
      put: (session, key, item) => session.put(key, item),
      push: (session, key, item) => session.push(key, item),
      increment: (session, key) => session.increment(key),
      forget: (session, key) => session.forget(key),
      flush: (session) => session.flush(),
      edit(session, key, item) {
        const found = session.get<any>(key)
        if (Array.isArray(found)) found.unshift(structuredClone(item))
        else if (typeof found === 'object') found.x = structuredClone(item)
      },
    }
    const step = fc.tuple(fc.constantFrom(...Object.keys(steps)), path, value)
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 12 }), async (script) => {
        const browser = await visitorWith({ a: { x: {} }, b: [1] })
        const seen = await browser.request((session) => {
          for (const [name, key, item] of script) {
            try {
              steps[name]!(session, key, item)
            } catch (error) {
              expect(String(error)).toMatch(/WRONG_TYPE|INVALID_PATH/)
            }
          }
          return session.all()
        })
        expect(await browser.data()).toEqual(seen)
      }),
      { seed: 7, numRuns: 500 },
    )
  })
})

describe('after the save', () => {
  it('refuses every change, and still reads', async () => {
    const browser = await visitorWith({ cart: { items: [], at: new Date(0), tags: new Set() } })
    const session = await browser.open()
    const cart = session.get<any>('cart')
    await browser.save(session)
    const changes = [
      () => session.put('a', 1),
      () => session.flash('a', 1),
      () => session.now('a', 1),
      () => session.reflash(),
      () => session.regenerate(),
      () => session.invalidate(),
      () => cart.at.setFullYear(2000),
      () => cart.tags.add(1),
    ]
    for (const change of changes) expect(change).toThrow(failsWith('TENON_SESSION_CLOSED'))
    expect(() => cart.items.push(1)).toThrow(TypeError)
    expect(() => session.get<any>('cart').items.push(1)).toThrow(TypeError)
    expect(() => session.get<number[]>('missing', []).push(1)).toThrow(TypeError)
    expect(session.token()).toMatch(/^[0-9a-f]{64}$/)
  })

  it('refuses a token that was never stored', async () => {
    const session = await visitor().request((opened) => opened)
    expect(() => session.token()).toThrow(failsWith('TENON_SESSION_CLOSED'))
  })

  it("leaves the app's own objects unfrozen", async () => {
    const product = { stock: 1 }
    const browser = await visitorWith({ items: [] })
    await browser.request((session) => session.get<object[]>('items')!.push(product))
    expect(Object.isFrozen(product)).toBe(false)
    expect(await browser.data()).toEqual({ items: [product] })
  })
})
