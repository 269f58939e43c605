import { CurrentUser } from '@tenonjs/auth'
import { Filesystem } from '@tenonjs/filesystem'
import { HttpRequest, HttpResponse, redirect } from '@tenonjs/http-message'
import { Body, Controller, GetMapping, Middleware, PostMapping, Query } from '@tenonjs/http-server'
import { view } from '@tenonjs/view'
import { NewComment, NewStatus, NewTicket, TicketFilter } from '../input.js'
import { Ticket } from '../models/ticket.js'
import { User } from '../models/user.js'
import { Tickets } from '../services/tickets.js'

const limits = { uploads: '20mb', fields: 20 } as const

@Controller('/tickets')
@Middleware('web', 'auth')
export class TicketController {
  constructor(
    private readonly tickets: Tickets,
    private readonly disk: Filesystem,
  ) {}

  @GetMapping()
  async index(
    request: HttpRequest,
    @CurrentUser() user: User,
    @Query(TicketFilter) filter: TicketFilter,
  ): Promise<HttpResponse> {
    const page = await this.tickets.list(user, filter, request.fullUrl())
    return view('tickets/index', { page, filter })
  }

  @GetMapping('new')
  form(): Promise<HttpResponse> {
    return view('tickets/new')
  }

  @PostMapping('', { limits })
  async open(
    request: HttpRequest,
    @CurrentUser() user: User,
    @Body(NewTicket) input: NewTicket,
  ): Promise<HttpResponse> {
    const ticket = await this.tickets.open(user, input, request.files('files'))
    return redirect(`/tickets/${ticket.id}`)
  }

  @GetMapping('{ticket}')
  @Middleware('can:view,ticket')
  async show(ticket: Ticket): Promise<HttpResponse> {
    return view('tickets/show', { ticket: await this.tickets.loadThread(ticket) })
  }

  @PostMapping('{ticket}/comments', { limits })
  @Middleware('can:comment,ticket')
  async comment(
    request: HttpRequest,
    ticket: Ticket,
    @CurrentUser() user: User,
    @Body(NewComment) input: NewComment,
  ): Promise<HttpResponse> {
    const comment = await this.tickets.comment(ticket, user, input, request.files('files'))
    return redirect(`/tickets/${ticket.id}#comment-${comment.id}`)
  }

  @PostMapping('{ticket}/status')
  @Middleware('can:changeStatus,ticket')
  async changeStatus(ticket: Ticket, @Body(NewStatus) input: NewStatus): Promise<HttpResponse> {
    await this.tickets.changeStatus(ticket, input)
    return redirect(`/tickets/${ticket.id}`)
  }

  @GetMapping('{ticket}/attachments/{id}')
  @Middleware('can:view,ticket')
  async download(ticket: Ticket, id: number): Promise<HttpResponse> {
    const { path, name } = await ticket.related('attachments').where({ id }).firstOrFail()
    return HttpResponse.redirect(
      await this.disk.temporaryUrl(path, { expiresIn: '1m', download: name }),
    )
  }
}
