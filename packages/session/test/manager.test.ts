import { inspect } from 'node:util'
import { MemorySessionStore, Session, SessionManager } from '@tenonjs/session'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { failsWith, visitor, visitorWith } from './visitor.js'

const MINUTE = 60_000
const pass = (ms: number) => vi.setSystemTime(Date.now() + ms)

afterEach(() => void vi.useRealTimers())

describe('cost', () => {
  it('is nothing for a visitor who stores nothing', async () => {
    const browser = visitor()
    await browser.request((session) => {
      session.get('a')
      session.getId()
      session.verifyToken('x')
      session.setPreviousUrl('/a')
      session.put('a', 1)
      session.forget('a')
      session.regenerate()
    })
    await browser.request((session) => session.invalidate())
    expect([browser.cookie, browser.calls]).toEqual([undefined, []])
  })

  it('is one call for a read, and two for a write', async () => {
    const browser = await visitorWith({ user: { id: 1 } })
    await browser.request((session) => [session.get('user'), session.token(), session.remove('x')])
    expect(browser.calls).toEqual(['read'])
    await browser.request((session) => session.put('a', 1))
    expect(browser.calls).toEqual(['read', 'read', 'swap'])
  })
})

describe('ids', () => {
  it.each(['../../etc/passwd', "' or 1=1", 'A'.repeat(40), 'a'.repeat(41), '%zz', ''])(
    'keeps %j from the store',
    async (id) => {
      const browser = visitor()
      browser.cookie = `tenon_session=${id}`
      expect((await browser.open()).getId()).toMatch(/^[0-9a-f]{40}$/)
      expect(browser.calls).toEqual([])
    },
  )

  it('never adopts an unknown one', async () => {
    const browser = visitor()
    browser.cookie = `other=1; tenon_session=${'a'.repeat(40)}`
    const id = await browser.request((session) => (session.put('a', 1), session.getId()))
    expect(browser.cookie).toBe(`tenon_session=${id}`)
    expect(id).not.toBe('a'.repeat(40))
  })
})

describe('the cookie', () => {
  async function lineFor(cookie: object, secure = false) {
    const manager = new SessionManager(new MemorySessionStore(), { cookie })
    const session = await manager.open(undefined)
    session.put('a', 1)
    return (await manager.save(session, { secure }))!.replace(session.getId(), 'ID')
  }

  it('is HttpOnly and Lax, and Secure on HTTPS', async () => {
    expect(await lineFor({})).toBe('tenon_session=ID; Max-Age=7200; Path=/; HttpOnly; SameSite=Lax')
    expect(await lineFor({}, true)).toContain('; Secure')
    expect(await lineFor({ secure: true })).toContain('; Secure')
    expect(await lineFor({ sameSite: 'none' })).toContain('; Secure')
    expect(await lineFor({ secure: false }, true)).not.toContain('Secure')
  })

  it('is configurable', async () => {
    const cookie = { name: 'sid', path: '/a', domain: 'example.com', sameSite: 'strict' }
    expect(await lineFor({ ...cookie, httpOnly: false, expireOnClose: true })).toBe(
      'sid=ID; Domain=example.com; Path=/a; SameSite=Strict',
    )
  })

  it.each([
    [{ name: 'a b' }, 'TENON_INVALID_COOKIE'],
    [{ sameSite: 'none', secure: false }, 'TENON_SESSION_INVALID_COOKIE'],
    [{ name: '__Host-id', path: '/a' }, 'TENON_SESSION_INVALID_COOKIE'],
    [{ samesite: 'lax' }, 'TENON_INVALID_OPTIONS'],
  ])('refuses %j', (cookie, code) => {
    expect(() => visitor({ cookie: cookie as object })).toThrow(failsWith(code))
  })
})

describe('lifetime', () => {
  it('slides with reads, and so does the cookie, at one call a read', async () => {
    pass(0)
    const browser = await visitorWith({ a: 1 })
    expect(await browser.save(await browser.open())).toBeUndefined()
    for (let round = 0; round < 3; round++) {
      pass(119 * MINUTE)
      expect(await browser.save(await browser.open())).toContain(`${browser.cookie}; Max-Age=7200`)
      expect(await browser.save(await browser.open())).toBeUndefined()
    }
    expect(browser.calls).toEqual(Array(7).fill('read'))
    pass(120 * MINUTE)
    expect(await browser.data()).toEqual({})
  })

  it('lets a slow reader renew the cookie only if its id is still current', async () => {
    const browser = await visitorWith({ a: 1 })
    pass(5 * MINUTE)
    const [first, second] = [await browser.open(), await browser.open()]
    pass(1000)
    expect(await browser.save(first)).toContain('Max-Age=7200')
    await browser.request((session) => session.regenerate())
    pass(5 * MINUTE)
    expect(await browser.save(second)).toBeUndefined()
  })

  it.each([7200, '0s', '2 hours'])('cannot be %j', (lifetime) => {
    expect(() => visitor({ lifetime: lifetime as never })).toThrow(/lifetime must be a duration/)
  })
})

describe('regenerate and invalidate', () => {
  it('regenerate moves the data and parallel changes, under a new id and token', async () => {
    const browser = await visitorWith({ cart: ['a'] })
    const login = await browser.open()
    const [cookie, token] = [browser.cookie, login.token()]
    login.regenerate()
    login.put('user', 1)
    await browser.request((session) => session.push('cart', 'b'))
    await browser.save(login)
    expect(browser.cookie).toBe(`tenon_session=${login.getId()}`)
    expect(await browser.data()).toEqual({ cart: ['a', 'b'], user: 1 })
    expect((await browser.open()).token()).toBe(login.token())
    expect(login.token()).not.toBe(token)
    expect((await browser.manager.open(cookie)).all()).toEqual({})
  })

  it('invalidate deletes the session and clears the cookie', async () => {
    const browser = await visitorWith({ user: 1 })
    const session = await browser.open()
    const id = session.getId()
    session.invalidate()
    expect(session.all()).toEqual({})
    expect(await browser.save(session)).toMatch(/^tenon_session=; Max-Age=0/)
    expect(await browser.store.read(id, 1000)).toBeUndefined()
  })

  const endings = {
    regenerate: (session: Session) => session.regenerate(),
    'invalidate and flash': (session: Session) => (session.invalidate(), session.flash('bye', 1)),
  }

  it.each(Object.entries(endings))('after %s, latecomers change nothing', async (_name, end) => {
    const browser = await visitorWith({ user: 1 })
    const old = browser.cookie
    const running = await browser.open()
    await browser.request(end)
    const expected = await browser.data()
    const arriving = await browser.manager.open(old)
    for (const session of [running, arriving]) {
      session.put('late', true)
      expect(await browser.save(session)).toBeUndefined()
    }
    expect(browser.cookie).not.toBe(old)
    expect(await browser.data()).toEqual(expected)
    expect((await browser.manager.open(old)).all()).toEqual({})
    expect(browser.warnings).toEqual(Array(2).fill(expect.stringContaining('discarded')))
  })

  it('lets a browser that missed its new cookie log in at once, or start again soon', async () => {
    const browser = await visitorWith({ user: 1 })
    const old = browser.cookie
    await browser.request(endings.regenerate)
    browser.cookie = old
    await browser.request((session) => (session.regenerate(), session.put('user', 2)))
    expect(await browser.data()).toEqual({ user: 2 })
    browser.cookie = old
    pass(10_001)
    await browser.request((session) => session.put('a', 1))
    expect(await browser.data()).toEqual({ a: 1 })
  })

  it('answers 409 to a late regenerate, and to a logout that missed a regenerate', async () => {
    const browser = await visitorWith({ user: 1 })
    const [login, logout] = [await browser.open(), await browser.open()]
    await browser.request(endings.regenerate)
    login.regenerate()
    logout.invalidate()
    for (const session of [login, logout]) {
      await expect(browser.save(session)).rejects.toMatchObject({ status: 409 })
    }
    expect(await browser.data()).toEqual({ user: 1 })
  })

  it('lets a second logout pass without touching a newer cookie', async () => {
    const browser = await visitorWith({ user: 1 })
    const second = await browser.open()
    await browser.request(endings['invalidate and flash'])
    second.invalidate()
    expect(await browser.save(second)).toBeUndefined()
  })
})

describe('the CSRF token', () => {
  it('is the same for two parallel first uses', async () => {
    const browser = await visitorWith({ a: 1 })
    expect((await browser.open()).token()).toBe((await browser.open()).token())
  })

  it('starts a session, and can be replaced', async () => {
    const browser = visitor()
    const first = await browser.request((session) => session.token())
    expect((await browser.open()).verifyToken(first)).toBe(true)
    const second = await browser.request((session) => session.regenerateToken())
    const session = await browser.open()
    const offers = [second, first, '', undefined, [second], 'é'.repeat(64)]
    expect(offers.filter((offer) => session.verifyToken(offer))).toEqual([second])
  })
})

describe('failures', () => {
  it('refuses a session over its limit, names the key, and keeps the old data', async () => {
    const browser = await visitorWith({ a: 1 }, { maxSize: '1kb' })
    await expect(
      browser.request((session) => session.put('big', 'x'.repeat(1024))),
    ).rejects.toThrow(/TOO_LARGE.*limit of 1024\n.*is a string, of about \d+ bytes/)
    expect(await browser.data()).toEqual({ a: 1 })
  })

  it('lets a session shrink under a lowered limit', async () => {
    const before = await visitorWith({ a: 'x'.repeat(2000), b: 1 })
    const after = Object.assign(visitor({ maxSize: '1kb' }, before.store), {
      cookie: before.cookie,
    })
    await after.request((session) => session.forget('b'))
    expect(Object.keys(await after.data())).toEqual(['a'])
  })

  it('answers 409, and saves nothing, if a change no longer fits', async () => {
    const browser = await visitorWith({ list: [] })
    const slow = await browser.open()
    await browser.request((session) => session.put('list', 'text'))
    slow.put('a', 1)
    slow.push('list', 1)
    await expect(browser.save(slow)).rejects.toThrow(failsWith('TENON_SESSION_CONFLICT'))
    expect(await browser.data()).toEqual({ list: 'text' })
  })

  it('gives up on a silent store once for all the saves that wait', async () => {
    const browser = await visitorWith({ a: 0 }, { timeout: '50ms' })
    const sessions = await Promise.all(Array.from({ length: 10 }, browser.open))
    const swap = vi.spyOn(browser.store, 'swap').mockReturnValue(new Promise(() => {}))
    for (const session of sessions) session.increment('a')
    const results = await Promise.allSettled(sessions.map((session) => browser.save(session)))
    expect(results.map((result: any) => result.reason.status)).toEqual(Array(10).fill(503))
    expect(swap).toHaveBeenCalledOnce()
  })

  it('gives each call its own full time limit', async () => {
    const browser = await visitorWith({ a: 1 })
    vi.useFakeTimers()
    const { manager } = visitor({}, { read: () => new Promise(() => {}), swap: async () => true })
    const failed: string[] = []
    for (const name of ['first', 'second']) {
      manager.open(browser.cookie).catch(() => failed.push(name))
      await vi.advanceTimersByTimeAsync(3000)
    }
    expect(failed).toEqual(['first'])
    await vi.advanceTimersByTimeAsync(2001)
    expect(failed).toEqual(['first', 'second'])
  })

  it.each([1, 2])('keeps the old session if write %i of a regenerate fails', async (failing) => {
    const browser = await visitorWith({ user: 1 })
    const swap = browser.store.swap.bind(browser.store)
    let writes = 0
    browser.store.swap = (...args) =>
      ++writes === failing ? Promise.reject(new Error('down')) : swap(...args)
    await expect(browser.request((session) => session.regenerate())).rejects.toMatchObject({
      status: 503,
      cause: { message: 'down' },
    })
    expect(await browser.data()).toEqual({ user: 1 })
  })

  it.each(['', 'junk', '1:[', '1:[{"values":1},2]', '2:[{}]'])(
    'logs the unreadable payload %j and starts again',
    async (payload) => {
      const browser = visitor()
      await browser.store.swap('a'.repeat(40), undefined, payload, MINUTE)
      browser.cookie = `tenon_session=${'a'.repeat(40)}`
      await browser.request((session) => session.put('a', 1))
      expect(await browser.data()).toEqual({ a: 1 })
      expect(browser.warnings).toEqual([expect.stringContaining('could not be read')])
    },
  )

  it('refuses a store without its methods, and a session that it did not open', async () => {
    expect(() => new SessionManager({} as never)).toThrow('an object with read() and swap()')
    await expect(visitor().save(new Session())).rejects.toThrow(/one that open\(\) gave/)
  })
})

it('sweeps on a timer until closed, and outlives a failed sweep', async () => {
  vi.useFakeTimers()
  const store = new MemorySessionStore()
  const sweep = vi.spyOn(store, 'sweep').mockRejectedValueOnce(new Error('down'))
  const logger = { warn: vi.fn() }
  const manager = new SessionManager(store, { logger })
  await vi.advanceTimersByTimeAsync(30 * MINUTE)
  await manager.close()
  await vi.advanceTimersByTimeAsync(30 * MINUTE)
  expect(sweep).toHaveBeenCalledTimes(2)
  expect(logger.warn).toHaveBeenCalledOnce()
})

it("keeps ids and values out of the errors and logs of a custom store's failures", async () => {
  const browser = await visitorWith({ card: 'CANARY' })
  const id = browser.cookie!.split('=')[1]!
  const payload = await browser.store.read(id, MINUTE)
  const fail = () => {
    const cause = new Error(`near ${JSON.stringify(payload)}`)
    const error = new Error(`key ${id.slice(0, 20)}… holds ${payload}`, { cause })
    return Promise.reject(Object.assign(error, { code: 'E_FULL', path: id, args: [payload] }))
  }
  const logger = { warn: vi.fn() }
  await using manager = new SessionManager(
    { read: fail, swap: fail, sweep: fail },
    { logger, sweepInterval: '1ms' },
  )
  const error = await manager.open(browser.cookie).catch((error: unknown) => error)
  await vi.waitUntil(() => logger.warn.mock.calls.length > 0, 20_000)
  const printed = inspect([error, logger.warn.mock.calls], { depth: null, showHidden: true })
  expect(printed).toMatch(/key \[Redacted\]… holds \[Redacted\].*E_FULL/s)
  expect(printed).not.toMatch(new RegExp(`CANARY|${id.slice(0, 12)}`))
  expect(() => new Session().increment('n', 'CANARY' as never)).toThrow(/but is a string/)
})

it.each([
  [{}, '/shop', '/shop'],
  [{}, '', '/'],
  [{ path: '/' }, '/shop', '/'],
  [{ name: '__Host-id' }, '/shop', '/'],
])(
  'with the cookie options %j and the base path %j, sets the path %s',
  async (cookie, basePath, path) => {
    const { manager } = visitor({ cookie })
    const first = await manager.open(undefined)
    first.put('a', 1)
    const set = await manager.save(first, { basePath })
    const second = await manager.open(set)
    second.invalidate()
    for (const line of [set, await manager.save(second, { basePath })])
      expect(line).toContain(`Path=${path};`)
  },
)
