import { Logger } from '@tenonjs/core'
import { Listener } from '@tenonjs/events'
import { VisitorGreeted } from '../events/visitor-greeted.js'

@Listener(VisitorGreeted)
export class LogGreeting {
  constructor(private readonly logger: Logger) {}

  handle(event: VisitorGreeted): void {
    this.logger.info('Greeted a visitor', { visitor: event.name })
  }
}
