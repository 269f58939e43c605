import { HttpRequest } from '@tenonjs/http-message'
import { Controller, GetMapping, Middleware } from '@tenonjs/http-server'
import { Users, type User } from '../domain/users.js'
import { Authenticate } from '../middleware/authenticate.js'
import { IdentifyTenant } from '../middleware/identify-tenant.js'
import { StampVersion } from '../middleware/stamp-version.js'

@Controller('/users')
@Middleware(Authenticate, IdentifyTenant, StampVersion)
export class UserController {
  constructor(private readonly users: Users) {}

  @GetMapping('{id}')
  show(id: number, request: HttpRequest): User {
    return this.users.find(id, request.attribute('tenant', ''))
  }
}
