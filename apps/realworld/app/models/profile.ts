import { Injectable } from '@tenonjs/container'
import { Database } from '@tenonjs/database'
import type { ModelResolver } from '@tenonjs/http-server'
import { notFound } from '../errors/api-error.js'

/** The user whose username is in the path. */
export class Profile {
  constructor(readonly userId: string) {}
}

@Injectable()
export class ProfileResolver implements ModelResolver<Profile> {
  constructor(private readonly db: Database) {}

  async resolveRouteBinding(username: string): Promise<Profile> {
    const { id } = await this.db
      .selectFrom('users')
      .select('id')
      .where('username', '=', username)
      .executeTakeFirstOrThrow(() => notFound('profile'))
    return new Profile(id)
  }
}
