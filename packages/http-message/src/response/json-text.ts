import { messageOf, TenonError } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'

export function jsonText(data: unknown): string {
  try {
    const text = JSON.stringify(data ?? null) as string | undefined
    if (text !== undefined) return text
    throw new TypeError('It has no JSON form.')
  } catch (cause) {
    throw new TenonError('TENON_INVALID_RESPONSE', `cannot send ${describeValue(data)} as JSON`, {
      details: [messageOf(cause)],
      hint: 'Send plain data: turn a bigint into a string, and remove cycles.',
      cause,
    })
  }
}
