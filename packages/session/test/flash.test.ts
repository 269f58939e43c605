import { UploadedFile } from '@tenonjs/http-message'
import type { Session } from '@tenonjs/session'
import { describe, expect, it } from 'vitest'
import { visitor, visitorWith } from './visitor.js'

const all = (session: Session) => structuredClone(session.all())

async function flashed() {
  const browser = visitor()
  await browser.request((session) => {
    session.flash('status', 'saved')
    session.flash('errors', ['b', 'a'])
    expect(session.get('status')).toBe('saved')
  })
  return browser
}

describe('flash data', () => {
  it('lasts for the next request only, read or not', async () => {
    const browser = await flashed()
    expect(await browser.data()).toEqual({ status: 'saved', errors: ['b', 'a'] })
    await browser.request(() => undefined)
    expect(await browser.request(all)).toEqual({})
  })

  it('gets one more request from reflash and keep', async () => {
    const browser = await flashed()
    await browser.request((session) => session.reflash())
    expect(await browser.data()).toEqual({ status: 'saved', errors: ['b', 'a'] })
    await browser.request((session) => session.keep(['status', 'unknown']))
    expect(await browser.request(all)).toEqual({ status: 'saved' })
    expect(await browser.request(all)).toEqual({})
  })

  it('becomes permanent through put, and stays gone after forget', async () => {
    const browser = await flashed()
    await browser.request((session) => {
      session.put('status', 'mine')
      session.forget('errors')
      session.reflash()
    })
    await browser.request(all)
    expect(await browser.request(all)).toEqual({ status: 'mine' })
  })

  it('is not made permanent by a change in place', async () => {
    const browser = await flashed()
    await browser.request((session) => session.get<string[]>('errors')!.sort())
    expect(await browser.data()).toEqual({})
  })

  it('can be added to, in the request that flashes or keeps it', async () => {
    const browser = visitor()
    await browser.request((session) => {
      session.flash('notes', [1])
      session.push('notes', 2)
    })
    await browser.request((session) => {
      session.push('notes', 3)
      session.keep('notes')
    })
    expect(await browser.request(all)).toEqual({ notes: [1, 2, 3] })
    expect(await browser.request(all)).toEqual({})
  })

  it('from now() is never stored, unless it is kept', async () => {
    const browser = visitor()
    await browser.request((session) => {
      session.now('notes', [1])
      session.get<number[]>('notes')!.push(2)
      expect(session.get('notes')).toEqual([1, 2])
    })
    expect(browser.calls).toEqual([])
    await browser.request((session) => {
      session.now('status', 'kept')
      session.reflash()
    })
    expect(await browser.request(all)).toEqual({ status: 'kept' })
    expect(await browser.request(all)).toEqual({})
  })
})

describe('flash data under parallel requests', () => {
  it('is not aged by a request that began before it', async () => {
    const browser = await visitorWith({ a: 1 })
    const slow = await browser.open()
    await browser.request((session) => session.flash('status', 'new'))
    slow.put('b', 2)
    await browser.save(slow)
    expect(await browser.request(all)).toEqual({ a: 1, b: 2, status: 'new' })
  })

  it.each(['flash', 'put'] as const)('does not take a newer %s with it', async (write) => {
    const browser = await flashed()
    const [ageing, keeping] = [await browser.open(), await browser.open()]
    await browser.request((session) => session[write]('status', 'newer'))
    keeping.keep('status')
    await browser.save(ageing)
    await browser.save(keeping)
    expect(await browser.request(all)).toEqual({ status: 'newer' })
  })

  it.each([
    [0, 1],
    [1, 0],
  ])('is kept if either request keeps it (order %i, %i)', async (...order) => {
    const browser = await flashed()
    const sessions = [await browser.open(), await browser.open()]
    sessions[0]!.keep('status')
    for (const position of order) await browser.save(sessions[position]!)
    expect(await browser.request(all)).toEqual({ status: 'saved' })
    expect(await browser.request(all)).toEqual({})
  })
})

describe('old input', () => {
  it('lasts one request, without passwords, tokens and uploads', async () => {
    const browser = visitor()
    const photo: unknown = Object.create(UploadedFile.prototype)
    const users = [{ name: 'Ada', newPassword: 'x' }]
    await browser.request((session) =>
      session.flashInput({ users, photo, _token: 't', _method: 'PUT', password: 'x' }),
    )
    await browser.request((session) => {
      expect(session.old()).toEqual({ users: [{ name: 'Ada' }] })
      expect([session.old('users.0.name'), session.old('city', 'none')]).toEqual(['Ada', 'none'])
      expect(session.all()).toEqual({})
    })
    expect((await browser.open()).old()).toEqual({})
  })
})
