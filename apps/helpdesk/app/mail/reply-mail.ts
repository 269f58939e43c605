import type { Mailable, MailMessage } from '@tenonjs/mail'
import { t } from '@tenonjs/translation'
import type { Comment, Ticket } from '../models/ticket.js'
import type { User } from '../models/user.js'

export class ReplyMail implements Mailable {
  constructor(
    private readonly user: User,
    private readonly ticket: Ticket,
    private readonly comment: Comment,
  ) {}

  get locale(): string {
    return this.user.locale
  }

  toMail(): MailMessage {
    const { user, ticket, comment } = this
    return {
      to: { address: user.email, name: user.name },
      subject: t('mail.reply.subject', { subject: ticket.subject }),
      view: 'mail/reply',
      data: { ticket, comment },
    }
  }
}
