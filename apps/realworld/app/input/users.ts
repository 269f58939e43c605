import { z } from 'zod'
import { BLANK, INVALID, requiredText, text, wrongType } from './fields.js'

const email = requiredText(254).trim().regex(z.regexes.html5Email, INVALID)
const username = requiredText(100).trim()
const password = text(1000)

const clearable = (maxLength: number): z.ZodType<string> =>
  text(maxLength)
    .nullable()
    .transform((value) => value ?? '')

export const Credentials = z.object({ email, password: password.min(1, BLANK) }, wrongType)
export type Credentials = z.output<typeof Credentials>

export const NewUser = Credentials.extend({ username })
export type NewUser = z.output<typeof NewUser>

export const UserChanges = z
  .object({ email, username, password, bio: clearable(10_000), image: clearable(2000) }, wrongType)
  .partial()
  .refine((changes) => Object.keys(changes).length > 0, 'needs at least one field')
export type UserChanges = z.output<typeof UserChanges>
