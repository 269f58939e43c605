import { BelongsTo, column, HasMany, model } from '@tenonjs/model'
import { User } from './user.js'

export const STATUSES = ['open', 'closed'] as const

export class Ticket extends model(
  'tickets',
  {
    id: column.id(),
    authorId: column.integer(),
    subject: column.string(),
    body: column.string(),
    status: column.enum(STATUSES).default('open'),
  },
  { timestamps: true, searchable: { subject: 3, body: 1 } },
) {
  @BelongsTo(() => User) declare author: User
  @HasMany(() => Comment) declare comments: Comment[]
  @HasMany(() => Attachment) declare attachments: Attachment[]

  /** Where its viewers hear of changes. */
  get room(): string {
    return `ticket:${this.id}`
  }
}

export class Comment extends model(
  'comments',
  {
    id: column.id(),
    ticketId: column.integer(),
    authorId: column.integer(),
    body: column.string(),
  },
  { timestamps: true },
) {
  @BelongsTo(() => User) declare author: User
}

export class Attachment extends model('attachments', {
  id: column.id(),
  ticketId: column.integer(),
  name: column.string(),
  path: column.string(),
  size: column.integer(),
}) {}
