import type { HttpRequest } from '@tenonjs/http-message'
import { session, SessionManager, type Session, type SessionStore } from '@tenonjs/session'
import { RedisSessionStore } from '@tenonjs/session/redis'
import type { Cluster, Redis } from 'ioredis'
import { expectTypeOf } from 'vitest'

declare module '@tenonjs/session' {
  interface SessionData {
    visits: number
    user?: { name: string; teams: string[] }
    cart: Record<string, number>
  }
}

declare const request: HttpRequest
declare const client: Redis | Cluster
declare const anyKey: string
const current = request.session()

expectTypeOf(current).toEqualTypeOf<Session>()
expectTypeOf(current.get('visits')).toEqualTypeOf<number | undefined>()
expectTypeOf(current.get('visits', 0)).toEqualTypeOf<number>()
expectTypeOf(current.get('visits', () => 0)).toEqualTypeOf<number>()
expectTypeOf(current.get('visits', null)).toEqualTypeOf<number | null>()
expectTypeOf(current.get('user.name')).toEqualTypeOf<string | undefined>()
expectTypeOf(current.get('user.teams', [])).toEqualTypeOf<string[]>()
expectTypeOf(current.get('user.teams.0')).toEqualTypeOf<string | undefined>()
expectTypeOf(current.get('cart.tea')).toEqualTypeOf<number | undefined>()
expectTypeOf(current.remove('visits')).toEqualTypeOf<number | undefined>()
expectTypeOf(current.get('other')).toBeUnknown()
expectTypeOf(current.get<Date>('other')).toEqualTypeOf<Date | undefined>()
expectTypeOf(current.get('other', () => new Date())).toEqualTypeOf<Date>()
const count = current.get('other', 0)
expectTypeOf<typeof count>().toEqualTypeOf<number>()
expectTypeOf(session('visits', 0)).toEqualTypeOf<number>()

current.put(anyKey, 1)
current.put('other', 1)
current.put({ visits: 1, other: true })
current.push('user.teams', 'core')
// @ts-expect-error visits is a number
current.put('visits', 'many')
// @ts-expect-error visits is a number
session({ visits: 'many' })
// @ts-expect-error a name is a string
current.flash('user.name', 1)
// @ts-expect-error teams are strings
current.push('user.teams', 1)

const store: SessionStore = new RedisSessionStore(client)
// @ts-expect-error a duration needs its unit
new SessionManager(store, { lifetime: 7200 })
