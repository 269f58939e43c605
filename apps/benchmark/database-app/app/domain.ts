// Every contender uses this file, so that all do the same work.
import { createHash, timingSafeEqual } from 'node:crypto'
import { z } from 'zod'

export const NewTicket = z.object({
  subject: z.string().min(1).max(200),
  body: z.string().min(1).max(10_000),
  priority: z.int().min(1).max(5),
})

export type NewTicket = z.output<typeof NewTicket>

export interface ShownTicket extends NewTicket {
  readonly author: string
}

export function shown(
  { subject, body, priority }: NewTicket,
  author: { name: string },
): ShownTicket {
  return { subject, body, priority, author: author.name }
}

export const digest = (secret: string): string => createHash('sha256').update(secret).digest('hex')

/** What the peers do in place of `auth:token`. Each then loads the user. */
export async function verifyToken<Token extends { hash: string }>(
  header: string | undefined,
  find: (id: string) => Promise<Token | null | undefined>,
): Promise<Token | undefined> {
  const [, id, secret] = /^Bearer tn1_([\da-f]{24})_([\w-]{43})$/.exec(header ?? '') ?? []
  const token = id && (await find(id))
  return token && timingSafeEqual(Buffer.from(token.hash), Buffer.from(digest(secret!)))
    ? token
    : undefined
}
