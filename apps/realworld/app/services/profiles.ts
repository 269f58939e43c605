import { Injectable, Value } from '@tenonjs/container'
import type { ModelQuery, WithValues } from '@tenonjs/model'
import type { ConduitConfig } from '../conduit-config.js'
import { User } from '../models/user.js'
import { CurrentUser } from './current-user.js'

export interface PersonJson {
  username: string
  bio: string | null
  image: string | null
}

export interface ProfileJson extends PersonJson {
  following: boolean
}

type Followed = User & WithValues<{ followersCount: number }>

@Injectable()
export class Profiles {
  constructor(
    private readonly user: CurrentUser,
    @Value('conduit.blank') private readonly blank: ConduitConfig['blank'],
  ) {}

  /** Narrows a query to the current user, and for a guest to nobody. */
  readonly onlyMe = (users: ModelQuery<User>): ModelQuery<User> =>
    users.where({ id: this.user.idOrNull })

  /** Adds to users what `toJson` needs: whether the current user follows them. */
  readonly withFollowing = (users: ModelQuery<User>): ModelQuery<Followed> =>
    users.withCount('followers', this.onlyMe)

  describe({ username, bio, image }: User): PersonJson {
    return { username, bio: bio || this.blank, image: image || this.blank }
  }

  toJson(user: User): ProfileJson {
    return { ...this.describe(user), following: (user as Followed).followersCount > 0 }
  }

  async show({ id }: User): Promise<ProfileJson> {
    return this.toJson(await this.withFollowing(User.query()).findOrFail(id))
  }
}
