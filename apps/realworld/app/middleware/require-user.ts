import { Injectable } from '@tenonjs/container'
import type { HttpRequest, HttpResponse, Next } from '@tenonjs/http-message'
import { CurrentUser } from '../services/current-user.js'

/** Refuses a guest before any model is looked up or any input is checked. */
@Injectable()
export class RequireUser {
  constructor(private readonly user: CurrentUser) {}

  process(request: HttpRequest, next: Next): Promise<HttpResponse> {
    this.user.require()
    return next(request)
  }
}
