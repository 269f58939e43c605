import { afterCommit, Context } from '@tenonjs/context'
import {
  Locale,
  markAbstract,
  OpenTransaction,
  TenonError,
  ViewRenderer,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { assertShape, parseSize, type Duration } from '@tenonjs/support'
import { installHint } from '@tenonjs/support/component'
import { MAIL_SHAPE, type MailConfig } from './mail-config.js'
import { assertMessage, compose, type Mail, type Mailable, type MailMessage } from './message.js'
import type { RejectedRecipient } from './transport.js'
import { Transports, type MailerServices } from './transports.js'

export const TRANSPORTS: unique symbol = Symbol('transports')

export const DISPATCH: unique symbol = Symbol('dispatch')

/** The payload of the job. Its name has the format's version. */
export interface QueuedMail {
  readonly mailer: string
  readonly mail: Mail
}

export interface MailQueueOptions {
  readonly delay?: Duration
  readonly queue?: string
  readonly priority?: number
}

/** Lets an app that sends nothing do without a sender. */
const PLACEHOLDER_SENDER = 'app@localhost'

export interface SendResult {
  readonly messageId: string
  /** Recipients that the server refused while it took others. */
  readonly rejected: readonly RejectedRecipient[]
  /** Whether the mail still waits for a transaction to commit. */
  readonly deferred: boolean
}

export class Mailer {
  readonly [TRANSPORTS]: Transports;
  [DISPATCH]: ((queued: QueuedMail, options: MailQueueOptions) => Promise<unknown>) | undefined
  readonly #config: MailConfig
  readonly #container: ServiceContainer | undefined

  constructor(config: MailConfig = {}, services: MailerServices = {}) {
    assertShape(MAIL_SHAPE, config, 'mail options')
    this.#config = config
    this.#container = services.container
    this[TRANSPORTS] = new Transports(config, services)
  }

  /** The last 1,000 mails that the `memory` driver was given. */
  get outbox(): readonly Mail[] {
    return this[TRANSPORTS].outbox
  }

  /**
   * Sends a message now. Inside a transaction, it leaves after the commit, and a failure is logged.
   * It rejects with a `MailError` if the message reached nobody.
   */
  async send(message: MailMessage | Mailable): Promise<SendResult> {
    const { mailer, mail } = await this.#prepare(message)
    const deliver = (): Promise<readonly RejectedRecipient[]> =>
      this[TRANSPORTS].deliver(mailer, mail)
    const deferred = await deferToCommit(deliver)
    return { messageId: mail.messageId, rejected: deferred ? [] : await deliver(), deferred }
  }

  /**
   * Renders a message now, in the caller's locale, and leaves its delivery to a job, which tries
   * again after a failure. It needs `@tenonjs/queue`. @returns the message's id.
   */
  async queue(message: MailMessage | Mailable, options: MailQueueOptions = {}): Promise<string> {
    const prepared = await this.#prepare(message)
    const { fake } = this[TRANSPORTS]
    if (fake) await afterCommit(() => fake.queued.push(prepared.mail))
    else if (this[DISPATCH]) await this[DISPATCH](prepared, options)
    else {
      const summary = 'queueing mail needs @tenonjs/queue, which this app does not have'
      throw new TenonError('TENON_PACKAGE_MISSING', summary, {
        hint: installHint('@tenonjs/queue'),
      })
    }
    return prepared.mail.messageId
  }

  /** The mail that `send` would deliver, for a preview. */
  async render(message: MailMessage | Mailable): Promise<Mail> {
    return (await this.#prepare(message)).mail
  }

  /** Waits for mail that is on its way, and closes the connections. An app does this itself. */
  close(): Promise<void> {
    return this[TRANSPORTS].close()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  async #prepare(given: MailMessage | Mailable): Promise<{ mailer: string; mail: Mail }> {
    const message = isMailable(given) ? await inLocale(given.locale, () => given.toMail()) : given
    assertMessage(message)
    const { view, data, locale = given.locale, mailer = this.#config.default ?? 'log' } = message
    const { driver, from: sender = this.#config.from } = this[TRANSPORTS].settings(mailer)
    const sendsNothing = driver === 'log' || driver === 'memory'
    const from = message.from ?? (sender || (sendsNothing ? PLACEHOLDER_SENDER : undefined))
    const html =
      view === undefined
        ? message.html
        : await inLocale(locale, () => this.#views.render(view, data))
    const maxBytes = parseSize(this.#config.maxSize ?? '25mb')
    return { mailer, mail: await compose({ ...message, from, html }, maxBytes) }
  }

  get #views(): ViewRenderer {
    if (this.#container?.has(ViewRenderer)) return this.#container.get(ViewRenderer)
    const summary = 'a message with a view needs @tenonjs/view, which this app does not have'
    throw new TenonError('TENON_PACKAGE_MISSING', summary, { hint: installHint('@tenonjs/view') })
  }
}

// Without this package's binding, autowiring would build one with no settings.
markAbstract(Mailer)

const isMailable = (value: unknown): value is Mailable =>
  typeof (value as Partial<Mailable> | null | undefined)?.toMail === 'function'

const inLocale = async <T>(locale: string | undefined, work: () => T): Promise<Awaited<T>> =>
  await (locale === undefined ? work() : Context.with(Locale, locale, work))

/** Leaves `work` to the open transaction's commit. If it gives `false`, the caller does the work. */
async function deferToCommit(work: () => unknown): Promise<boolean> {
  const transaction = Context.get(OpenTransaction)
  if (!transaction?.afterCommit) return false
  let registered = false
  let committed = false
  await transaction.afterCommit(() => (registered ? work() : (committed = true)))
  registered = true
  return !committed
}
