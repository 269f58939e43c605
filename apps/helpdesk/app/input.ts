import { z } from 'zod'
import { STATUSES } from './models/ticket.js'

// A message that is a key of lang/ is translated.
const text = (max: number): z.ZodString => z.string().trim().min(1, 'form.required').max(max)
const email = z.string().trim().toLowerCase().max(254).pipe(z.email('form.email'))
const newPassword = z.string().min(10, 'form.shortPassword').max(200)

export const Registration = z.object({ name: text(100), email, password: newPassword })
export const Login = z.object({ email, password: z.string(), remember: z.string().optional() })
export const ResetRequest = z.object({ email })
export const Reset = z.object({ token: z.string(), password: newPassword })
export const NewToken = z.object({ name: text(50), access: z.enum(['read', 'write']) })

export const NewTicket = z.object({ subject: text(200), body: text(10_000) })
export const NewComment = z.object({ body: text(10_000) })
export const NewStatus = z.object({ status: z.enum(STATUSES) })
export const TicketFilter = z.object({
  q: z.string().max(200).optional(),
  status: z.enum(STATUSES).optional(),
  page: z.coerce.number().int().min(1).default(1),
})

export type NewTicket = z.infer<typeof NewTicket>
export type NewComment = z.infer<typeof NewComment>
export type NewStatus = z.infer<typeof NewStatus>
export type TicketFilter = z.infer<typeof TicketFilter>
