import { resource, whenLoaded } from '@tenonjs/model'
import type { Attachment, Comment, Ticket } from './models/ticket.js'
import type { User } from './models/user.js'

const UserResource = resource(({ name, isAgent }: User) => ({ name, isAgent }))

const AttachmentResource = resource(({ id, name, size }: Attachment) => ({ id, name, size }))

export const CommentResource = resource((comment: Comment) => ({
  id: comment.id,
  body: comment.body,
  createdAt: comment.createdAt,
  author: UserResource(comment.author),
}))

export const TicketResource = resource((ticket: Ticket) => ({
  id: ticket.id,
  subject: ticket.subject,
  body: ticket.body,
  status: ticket.status,
  createdAt: ticket.createdAt,
  updatedAt: ticket.updatedAt,
  author: whenLoaded(ticket, 'author', UserResource),
  comments: whenLoaded(ticket, 'comments', CommentResource),
  attachments: whenLoaded(ticket, 'attachments', AttachmentResource),
}))

export type CommentJson = ReturnType<typeof CommentResource>
export type TicketJson = ReturnType<typeof TicketResource>
