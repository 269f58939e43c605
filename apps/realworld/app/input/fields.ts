import { z } from 'zod'

export const BLANK = "can't be blank"
export const INVALID = 'is invalid'

export const wrongType = {
  error: ({ input }: { input: unknown }): string => (input == null ? BLANK : INVALID),
}

/** Text that a database can keep as it is: no NUL, and no half of a surrogate pair. */
export function text(maxLength: number): z.ZodString {
  return z
    .string(wrongType)
    .max(maxLength, `is too long (maximum is ${maxLength} characters)`)
    .refine((value) => !value.includes('\0') && !/\p{Surrogate}/u.test(value), INVALID)
}

export function requiredText(maxLength: number): z.ZodString {
  return text(maxLength).regex(/\S/, { error: BLANK, abort: true })
}
