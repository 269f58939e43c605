import { TenonError } from '@tenonjs/contracts'
import type { Mail } from './message.js'

export interface RejectedRecipient {
  readonly address: string
  /** The server's answer, such as `'550 No such user'`. */
  readonly reason: string
}

/** What a mail driver makes. */
export interface MailTransport {
  /** Delivers to `mail.recipients`. It throws if nobody got the mail, and else lists who did not. */
  send(mail: Mail): Promise<{ readonly rejected?: readonly RejectedRecipient[] } | void>
  close?(): void | Promise<void>
}

/** A message reached nobody. */
export class MailError extends TenonError {
  /** Whether the server refused it for good, so that another attempt is of no use. */
  readonly permanent: boolean

  constructor(
    reason: string,
    options: { readonly permanent?: boolean; readonly hint?: string } = {},
  ) {
    const { permanent = false, hint } = options
    super(
      permanent ? 'TENON_MAIL_REFUSED' : 'TENON_MAIL_FAILED',
      `the mail was not sent: ${reason}`,
      { hint },
    )
    this.permanent = permanent
  }
}
