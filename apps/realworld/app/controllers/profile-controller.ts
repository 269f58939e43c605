import {
  Controller,
  DeleteMapping,
  GetMapping,
  Middleware,
  PostMapping,
} from '@tenonjs/http-server'
import { User } from '../models/user.js'
import { CurrentUser } from '../services/current-user.js'
import { Profiles, type ProfileJson } from '../services/profiles.js'

@Controller('/api/profiles/{profile}')
export class ProfileController {
  constructor(
    private readonly profiles: Profiles,
    private readonly user: CurrentUser,
  ) {}

  @GetMapping()
  @Middleware('optionalAuth')
  async show(profile: User): Promise<{ profile: ProfileJson }> {
    return { profile: await this.profiles.show(profile) }
  }

  @PostMapping('follow')
  @Middleware('auth')
  async follow(profile: User): Promise<{ profile: ProfileJson }> {
    await this.user.require().account.related('following').attach(profile)
    return this.show(profile)
  }

  @DeleteMapping('follow')
  @Middleware('auth')
  async unfollow(profile: User): Promise<{ profile: ProfileJson }> {
    await this.user.require().account.related('following').detach(profile)
    return this.show(profile)
  }
}
