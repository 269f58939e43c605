import { Inject } from '@tenonjs/container'
import { ServiceProvider } from '@tenonjs/core'
import { Views } from '@tenonjs/view'

export class AppProvider extends ServiceProvider {
  @Inject()
  boot(views: Views): void {
    views.share({ appName: this.config.get('app.name') })
  }
}
