import { token } from '@tenonjs/contracts'
import type { HttpRequest, Next } from '@tenonjs/http-message'
import {
  Body,
  Controller,
  GetMapping,
  HttpRouter,
  Middleware,
  Param,
  withServices,
} from '@tenonjs/http-server'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

class Users {
  count = 0
  show(): void {}
}
const router = new HttpRouter()
const pass = (request: HttpRequest, next: Next) => next(request)

router.get('/users/{id:\\d+}[/{tab}]', (request) => {
  expectTypeOf(request.route('id')).toEqualTypeOf<string>()
  expectTypeOf(request.route('tab')).toEqualTypeOf<string | undefined>()
  // @ts-expect-error The pattern has no such parameter.
  request.route('name')
})

router.group('/{tenant}', (tenant) => {
  tenant.server('admin').get('/{id}', (request) => {
    expectTypeOf(request.route('tenant')).toEqualTypeOf<string>()
    expectTypeOf(request.route('id')).toEqualTypeOf<string>()
  })
})

router.get('/{id}', (request: HttpRequest) => request.route('id'))
router.get('/', [Users, 'show'], { middleware: ['auth', pass, { use: pass, priority: 3 }] })
router.get('/', 'Users@show')
// @ts-expect-error No such method.
router.get('/', [Users, 'shw'])
// @ts-expect-error Not a method.
router.get('/', [Users, 'count'])
router.notFound([Users, 'show'])
// @ts-expect-error No such method.
router.notFound([Users, 'shw'])
// @ts-expect-error Not a redirect's status.
router.redirect('/a', '/b', 200)

router.get(
  '/{id}',
  withServices([Users, token<number>('Limit')], (request, users, limit) => {
    expectTypeOf(request.route('id')).toEqualTypeOf<string>()
    expectTypeOf(users).toEqualTypeOf<Users>()
    expectTypeOf(limit).toEqualTypeOf<number>()
    // @ts-expect-error The pattern has no such parameter.
    request.route('name')
  }),
)
const shared = withServices([Users], (request, users) => [request.route('id'), users.count])
router.get('/{id}', shared)

class UserResolver {
  resolveRouteBinding = async (): Promise<Users | undefined> => undefined
}
class TextResolver {
  resolveRouteBinding = (): string => ''
}
router.model(Users, UserResolver)
// @ts-expect-error It resolves to something else.
router.model(Users, TextResolver)

enum Level {
  Low,
}

@Controller({ prefix: '/a' })
@Middleware(pass, 3)
export class Decorated {
  @GetMapping('{level}', { name: 'a' })
  @Middleware('auth', [pass])
  show(@Param('level', Level) _level: Level, @Body(z.object({})) _body: object): void {}

  // @ts-expect-error A mapping goes on a method.
  @GetMapping() field = 1
}
