import { CurrentUser } from '@tenonjs/auth'
import { HttpError } from '@tenonjs/http-message'
import { Body, Controller, GetMapping, Middleware, PostMapping } from '@tenonjs/http-server'
import { NewTicket, shown, type ShownTicket } from './domain.js'
import { Ticket, User } from './models.js'

@Controller('/tickets')
@Middleware('auth:token')
export class TicketController {
  @GetMapping('{ticket}')
  show(ticket: Ticket, @CurrentUser() user: User): ShownTicket {
    if (ticket.authorId !== user.id) throw new HttpError(403)
    return shown(ticket, user)
  }

  @PostMapping()
  async create(@Body(NewTicket) input: NewTicket, @CurrentUser() user: User): Promise<ShownTicket> {
    return shown(await Ticket.create({ ...input, authorId: user.id }), user)
  }
}
