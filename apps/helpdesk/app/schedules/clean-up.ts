import { Injectable } from '@tenonjs/container'
import { Filesystem } from '@tenonjs/filesystem'
import { Cron } from '@tenonjs/scheduler'
import { Ticket } from '../models/ticket.js'

const KEPT_MS = 90 * 24 * 60 * 60 * 1000

@Injectable()
export class CleanUp {
  constructor(private readonly disk: Filesystem) {}

  /** Deletes the tickets that have been closed for 90 days, with their comments and files. */
  @Cron('0 3 * * *', { name: 'clean-up', missed: 'run' })
  async deleteOldTickets(): Promise<void> {
    const old = Ticket.query()
      .where({ status: 'closed' })
      .where('updatedAt', '<', new Date(Date.now() - KEPT_MS))
    for await (const tickets of old.with('attachments').chunk(100)) {
      for (const ticket of tickets) {
        // Files first, so that a run that is cut off leaves none without a row.
        for (const { path } of ticket.attachments) await this.disk.delete(path)
        await ticket.delete()
      }
    }
  }
}
