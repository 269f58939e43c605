import { CurrentUser } from '@tenonjs/auth'
import {
  Controller,
  DeleteMapping,
  GetMapping,
  Middleware,
  PostMapping,
} from '@tenonjs/http-server'
import { User } from '../models/user.js'

import { Profiles, type ProfileJson } from '../services/profiles.js'

@Controller('/api/profiles/{profile}')
export class ProfileController {
  constructor(private readonly profiles: Profiles) {}

  @GetMapping()
  @Middleware('auth.optional')
  async show(profile: User): Promise<{ profile: ProfileJson }> {
    return { profile: await this.profiles.show(profile) }
  }

  @PostMapping('follow')
  @Middleware('auth')
  async follow(@CurrentUser() user: User, profile: User): Promise<{ profile: ProfileJson }> {
    await user.related('following').attach(profile)
    return this.show(profile)
  }

  @DeleteMapping('follow')
  @Middleware('auth')
  async unfollow(@CurrentUser() user: User, profile: User): Promise<{ profile: ProfileJson }> {
    await user.related('following').detach(profile)
    return this.show(profile)
  }
}
