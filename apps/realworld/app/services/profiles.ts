import { Injectable, Value } from '@tenonjs/container'
import { Database } from '@tenonjs/database'
import type { ConduitConfig } from '../conduit-config.js'
import { notFound } from '../errors/api-error.js'
import type { Profile } from '../models/profile.js'
import type { Account } from './accounts.js'
import { CurrentUser } from './current-user.js'

export interface PersonJson {
  username: string
  bio: string | null
  image: string | null
}

export interface ProfileJson extends PersonJson {
  following: boolean
}

@Injectable()
export class Profiles {
  constructor(
    private readonly db: Database,
    private readonly user: CurrentUser,
    @Value('conduit.blank') private readonly blank: ConduitConfig['blank'],
  ) {}

  describe({ username, bio, image }: Pick<Account, keyof PersonJson>): PersonJson {
    return { username, bio: bio || this.blank, image: image || this.blank }
  }

  async show({ userId }: Profile): Promise<ProfileJson> {
    return (await this.load([userId]))(userId)
  }

  /** Reads many profiles in one query, as the current user sees them, and gives a look-up. */
  async load(ids: readonly string[]): Promise<(id: string) => ProfileJson> {
    const query = this.db
      .selectFrom('users')
      .leftJoin('follows', (join) =>
        join.onRef('followed_id', '=', 'id').on('follower_id', '=', this.user.idOrNull),
      )
      .select(['id', 'username', 'bio', 'image', 'follower_id'])
      .where('id', 'in', [...new Set(ids)])
    const rows = new Map((ids.length > 0 ? await query.execute() : []).map((row) => [row.id, row]))
    return (id) => {
      const row = rows.get(id)
      if (!row) throw notFound('profile')
      return { ...this.describe(row), following: row.follower_id !== null }
    }
  }

  async follow({ userId }: Profile): Promise<void> {
    await this.db
      .insertInto('follows')
      .values({ follower_id: this.user.id, followed_id: userId })
      .onConflict((conflict) => conflict.doNothing())
      .execute()
  }

  async unfollow({ userId }: Profile): Promise<void> {
    await this.db
      .deleteFrom('follows')
      .where('follower_id', '=', this.user.id)
      .where('followed_id', '=', userId)
      .execute()
  }
}
