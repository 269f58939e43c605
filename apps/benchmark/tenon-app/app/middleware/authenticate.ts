import { HttpError, type HttpRequest, type HttpResponse, type Next } from '@tenonjs/http-message'
import { AUTHORIZATION } from '../domain/users.js'

export class Authenticate {
  process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    if (request.header('authorization') !== AUTHORIZATION) throw new HttpError(401)
    return next(request)
  }
}
