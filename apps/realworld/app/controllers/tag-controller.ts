import { Controller, GetMapping } from '@tenonjs/http-server'
import { Tags } from '../services/tags.js'

@Controller('/api/tags')
export class TagController {
  constructor(private readonly tags: Tags) {}

  @GetMapping()
  async list(): Promise<{ tags: string[] }> {
    return { tags: await this.tags.popular() }
  }
}
