import { describeValue } from '@tenonjs/support'

/** Like `describeValue`, but without text and numbers: these come from requests, and get logged. */
export const describeType = (value: unknown): string =>
  ['string', 'number', 'bigint'].includes(typeof value) ? `a ${typeof value}` : describeValue(value)
