import {
  Controller,
  DeleteMapping,
  GetMapping,
  Middleware,
  PostMapping,
} from '@tenonjs/http-server'
import { Profile } from '../models/profile.js'
import { Profiles, type ProfileJson } from '../services/profiles.js'

@Controller('/api/profiles/{profile}')
export class ProfileController {
  constructor(private readonly profiles: Profiles) {}

  @GetMapping()
  @Middleware('optionalAuth')
  async show(profile: Profile): Promise<{ profile: ProfileJson }> {
    return { profile: await this.profiles.show(profile) }
  }

  @PostMapping('follow')
  @Middleware('auth')
  async follow(profile: Profile): Promise<{ profile: ProfileJson }> {
    await this.profiles.follow(profile)
    return this.show(profile)
  }

  @DeleteMapping('follow')
  @Middleware('auth')
  async unfollow(profile: Profile): Promise<{ profile: ProfileJson }> {
    await this.profiles.unfollow(profile)
    return this.show(profile)
  }
}
