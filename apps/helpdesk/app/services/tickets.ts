import { randomUUID } from 'node:crypto'
import { Injectable } from '@tenonjs/container'
import { Transactional, type Page } from '@tenonjs/database'
import { Filesystem } from '@tenonjs/filesystem'
import type { UploadedFile } from '@tenonjs/http-message'
import { Mailer } from '@tenonjs/mail'
import { search } from '@tenonjs/search'
import { Counter } from '@tenonjs/telemetry'
import { Broadcaster } from '@tenonjs/websocket'
import type { NewComment, NewStatus, NewTicket, TicketFilter } from '../input.js'
import { ReplyMail } from '../mail/reply-mail.js'
import { Ticket, type Comment } from '../models/ticket.js'
import { User } from '../models/user.js'

const SHOWN_COMMENTS = 500

/** What the pages and the API do with tickets. Mails and live updates wait for the commit. */
@Injectable()
export class Tickets {
  constructor(
    private readonly disk: Filesystem,
    private readonly mailer: Mailer,
    private readonly broadcaster: Broadcaster,
  ) {}

  list(user: User, { q, status, page }: TicketFilter, url: string): Promise<Page<Ticket>> {
    return (q ? search(Ticket, q) : Ticket.query().orderBy('updatedAt', 'desc'))
      .when(!user.isAgent, (tickets) => tickets.where({ authorId: user.id }))
      .when(status, (tickets, wanted) => tickets.where({ status: wanted }))
      .with('author')
      .withCount('comments')
      .paginate({ page, url })
  }

  /** Loads a ticket's author, its files and its newest comments, oldest first. */
  async loadThread(ticket: Ticket): Promise<Ticket> {
    await ticket.load('author')
    await ticket.load('attachments', (files) => files.orderBy('id'))
    await ticket.load('comments', (comments) =>
      comments.with('author').orderBy('id', 'desc').limit(SHOWN_COMMENTS),
    )
    ticket.comments.reverse()
    return ticket
  }

  @Counter('tickets.opened')
  @Transactional()
  async open(author: User, input: NewTicket, files: readonly UploadedFile[] = []): Promise<Ticket> {
    const ticket = await Ticket.create({ ...input, authorId: author.id })
    await this.#attach(ticket, files)
    return ticket
  }

  @Transactional()
  async comment(
    ticket: Ticket,
    author: User,
    { body }: NewComment,
    files: readonly UploadedFile[] = [],
  ): Promise<Comment> {
    await ticket.forceFill({ updatedAt: new Date() }).save()
    const comment = await ticket.related('comments').create({ body, authorId: author.id })
    comment.author = author
    await this.#attach(ticket, files)

    const others = await User.query()
      .where('id', '!=', author.id)
      .where('id', 'in', [ticket.authorId, ...(await ticket.related('comments').pluck('authorId'))])
      .get()
    for (const user of others) await this.mailer.queue(new ReplyMail(user, ticket, comment))
    await this.broadcaster.to(ticket.room).send({ event: 'commented' })
    return comment
  }

  async changeStatus(ticket: Ticket, { status }: NewStatus): Promise<Ticket> {
    await ticket.update({ status })
    await this.broadcaster.to(ticket.room).send({ event: status })
    return ticket
  }

  async #attach(ticket: Ticket, files: readonly UploadedFile[]): Promise<void> {
    for (const file of files) {
      const path = `tickets/${ticket.id}/${randomUUID()}`
      await this.disk.write(path, file)
      const name = file.clientFilename.slice(-255)
      await ticket.related('attachments').create({ name, path, size: file.size })
    }
  }
}
