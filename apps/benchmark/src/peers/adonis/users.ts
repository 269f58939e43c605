import { inject } from '@adonisjs/core'
import type { HttpContext } from '@adonisjs/core/http'
import type { NextFn } from '@adonisjs/core/types/http'
import { AUTHORIZATION, Users, type User } from '#domain/users'
import { serve } from './serve.js'

declare module '@adonisjs/core/http' {
  interface HttpContext {
    tenant: string
  }
}

function authenticate({ request, response }: HttpContext, next: NextFn): unknown {
  return request.header('authorization') === AUTHORIZATION ? next() : response.unauthorized()
}

function identifyTenant(context: HttpContext, next: NextFn): unknown {
  context.tenant = context.request.header('x-tenant')!
  return next()
}

async function stampVersion({ response }: HttpContext, next: NextFn): Promise<void> {
  await next()
  response.header('x-api-version', '1')
}

@inject()
class UserController {
  constructor(private readonly users: Users) {}

  show({ params, tenant }: HttpContext): User {
    return this.users.find(params.id as number, tenant)
  }
}

await serve((server, app) => {
  app.container.singleton(Users, () => new Users())
  const router = server.getRouter()
  router
    .get('/users/:id', [UserController, 'show'])
    .where('id', router.matchers.number())
    .use([authenticate, identifyTenant, stampVersion])
})
