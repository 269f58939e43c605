import {
  Router,
  type ControllerAction,
  type HandlerTemplate,
  type RouteParams,
} from '@tenonjs/router'
import { expectTypeOf } from 'vitest'

type Names<Pattern extends string> = keyof RouteParams<Pattern>

expectTypeOf<RouteParams<'/a/{x}[/{y}]'>>().toEqualTypeOf<{
  readonly x: string
  readonly y?: string
}>()
expectTypeOf<RouteParams<'/{x:[a-z]{2,3}}/{y}[/:z]'>>().toEqualTypeOf<{
  readonly x: string
  readonly y: string
  readonly z?: string
}>()
expectTypeOf<Names<'/{y:\\d{4}-\\d{2}}/{ name }.{ext:(?:a|b)}'>>().toEqualTypeOf<
  'y' | 'name' | 'ext'
>()
expectTypeOf<Names<':a/b:c/:d'>>().toEqualTypeOf<'a' | 'd'>()
expectTypeOf<Names<'/static'>>().toEqualTypeOf<never>()

class Users {
  count = 0
  show() {}
}

new Router().get('/', [Users, 'show'])
// @ts-expect-error no such method
new Router().get('/', [Users, 'shwo'])
// @ts-expect-error not a method
new Router().get('/', [Users, 'count'])
// @ts-expect-error this router takes functions only
new Router<() => void>().get('/', [Users, 'show'])
// @ts-expect-error no such method
export const action: ControllerAction<Users> = [Users, 'shwo']

interface Handlers extends HandlerTemplate {
  handler: ((params: this['params']) => unknown) | ControllerAction | string
}

class AppRouter extends Router<Handlers, string> {
  ping(path: string) {
    return this.get(path, () => 'pong')
  }
}

const router = new AppRouter()
router.get('/{id}', (params) => expectTypeOf(params.id).toEqualTypeOf<string>())
// @ts-expect-error no such parameter
router.get('/{id}', (params) => params.di)
// @ts-expect-error no such method
router.post('/', [Users, 'shwo'])
// @ts-expect-error middleware of another type
router.get('/', 'show', { middleware: [1] })
router.group('/{tenant}', (tenant) => {
  tenant.ping('/ping')
  tenant.group('/{team}', (team) => {
    team.get('/', [Users, 'show'])
    team.get('/{id}', (params) => {
      expectTypeOf<keyof typeof params>().toEqualTypeOf<'tenant' | 'team' | 'id'>()
    })
  })
})
const takesRouter = (given: AppRouter) => given
router.group('/{tenant}', takesRouter)
