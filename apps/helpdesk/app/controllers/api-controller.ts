import { CurrentUser } from '@tenonjs/auth'
import type { Page } from '@tenonjs/database'
import { HttpRequest } from '@tenonjs/http-message'
import {
  Body,
  Controller,
  GetMapping,
  Middleware,
  PatchMapping,
  PostMapping,
  Query,
} from '@tenonjs/http-server'
import { NewComment, NewStatus, NewTicket, TicketFilter } from '../input.js'
import { Ticket } from '../models/ticket.js'
import { User } from '../models/user.js'
import { CommentResource, TicketResource, type CommentJson, type TicketJson } from '../resources.js'
import { Tickets } from '../services/tickets.js'

@Controller('/api/tickets')
@Middleware('api')
export class ApiController {
  constructor(private readonly tickets: Tickets) {}

  /** Lists or searches the tickets that you may see. */
  @GetMapping()
  async index(
    request: HttpRequest,
    @CurrentUser() user: User,
    @Query(TicketFilter) filter: TicketFilter,
  ): Promise<Page<TicketJson>> {
    return TicketResource.many(await this.tickets.list(user, filter, request.fullUrl()))
  }

  /** Opens a ticket. */
  @PostMapping({ status: 201 })
  @Middleware('abilities:write')
  async open(
    @CurrentUser() user: User,
    @Body(NewTicket) input: NewTicket,
  ): Promise<{ data: TicketJson }> {
    return TicketResource.one(await this.tickets.open(user, input))
  }

  /** Gives a ticket, with its comments and the names of its files. */
  @GetMapping('{ticket}')
  @Middleware('can:view,ticket')
  async show(ticket: Ticket): Promise<{ data: TicketJson }> {
    return TicketResource.one(await this.tickets.loadThread(ticket))
  }

  /** Closes a ticket, or opens it again. */
  @PatchMapping('{ticket}')
  @Middleware('abilities:write', 'can:changeStatus,ticket')
  async changeStatus(
    ticket: Ticket,
    @Body(NewStatus) input: NewStatus,
  ): Promise<{ data: TicketJson }> {
    return TicketResource.one(await this.tickets.changeStatus(ticket, input))
  }

  /** Replies to an open ticket. */
  @PostMapping('{ticket}/comments', { status: 201 })
  @Middleware('abilities:write', 'can:comment,ticket')
  async comment(
    ticket: Ticket,
    @CurrentUser() user: User,
    @Body(NewComment) input: NewComment,
  ): Promise<{ data: CommentJson }> {
    return CommentResource.one(await this.tickets.comment(ticket, user, input))
  }
}
