import { Policy } from '@tenonjs/auth'
import { Ticket } from '../models/ticket.js'
import type { User } from '../models/user.js'

@Policy(Ticket)
export class TicketPolicy {
  view(user: User, ticket: Ticket): boolean {
    return user.isAgent || ticket.authorId === user.id
  }

  comment(user: User, ticket: Ticket): boolean {
    return this.view(user, ticket) && ticket.status === 'open'
  }

  /** A customer may close a ticket, but only an agent opens it again. */
  changeStatus(user: User, ticket: Ticket): boolean {
    return user.isAgent || this.comment(user, ticket)
  }
}
