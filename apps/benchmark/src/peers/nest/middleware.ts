import type { IncomingMessage, ServerResponse } from 'node:http'
import { Injectable, UnauthorizedException, type NestMiddleware } from '@nestjs/common'
import { AUTHORIZATION } from '#domain/users'

export type TenantRequest = IncomingMessage & { tenant: string }

@Injectable()
export class Authenticate implements NestMiddleware {
  use(request: IncomingMessage, _: ServerResponse, next: () => void): void {
    if (request.headers.authorization !== AUTHORIZATION) throw new UnauthorizedException()
    next()
  }
}

@Injectable()
export class IdentifyTenant implements NestMiddleware {
  use(request: TenantRequest, _: ServerResponse, next: () => void): void {
    request.tenant = request.headers['x-tenant'] as string
    next()
  }
}

@Injectable()
export class StampVersion implements NestMiddleware {
  use(_: IncomingMessage, response: ServerResponse, next: () => void): void {
    response.setHeader('x-api-version', '1')
    next()
  }
}
