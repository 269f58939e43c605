import { traced } from '@tenonjs/context'
import { TenonError, type Logger, type ServiceContainer } from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { createDriver, findDriver } from '@tenonjs/support/component'
import type { MailConfig, MailerConfig } from './mail-config.js'
import type { Mail, Mailbox } from './message.js'
import { createSmtpTransport } from './smtp-transport.js'
import type { MailTransport, RejectedRecipient } from './transport.js'

const BUILT_IN = ['log', 'smtp', 'memory']
const MAX_OUTBOX = 1000

export interface MailerServices {
  /** Gives the views, the queue and drivers of your own. */
  readonly container?: ServiceContainer | undefined
  /** Default: the console. */
  readonly logger?: Pick<Logger, 'info' | 'warn'> | undefined
}

/** Opens each named mailer's transport at first use. */
export class Transports {
  readonly outbox: Mail[] = []
  /** Set by `fakeMail`. It takes the place of every transport, and of the queue. */
  fake: { readonly sent: Mail[]; readonly queued: Mail[] } | undefined
  readonly #config: MailConfig
  readonly #container: ServiceContainer | undefined
  readonly #logger: Pick<Logger, 'info' | 'warn'>
  readonly #development = env('NODE_ENV') === 'development'
  readonly #open = new Map<string, Promise<MailTransport>>()
  readonly #sending = new Set<Promise<unknown>>()
  #closed = false

  constructor(config: MailConfig, { container, logger = console }: MailerServices) {
    this.#config = config
    this.#container = container
    this.#logger = logger
  }

  /** @throws if the name is neither a mailer nor a driver. */
  settings(name: string): MailerConfig & { readonly driver: string } {
    const { mailers = {}, drivers } = this.#config
    const listed = Object.hasOwn(mailers, name)
    const settings = listed ? mailers[name]! : {}
    const { driver = name } = settings
    findDriver(driver, {
      kind: 'mail',
      setting: listed ? `mail.mailers.${name}.driver` : "MAIL_DRIVER, or the message's mailer,",
      builtIn: listed ? BUILT_IN : [...BUILT_IN, ...Object.keys(mailers)],
      custom: drivers,
    })
    return { ...settings, driver }
  }

  async deliver(name: string, mail: Mail): Promise<readonly RejectedRecipient[]> {
    if (this.#closed) {
      const hint = 'Await the mail before the app closes, or queue it.'
      throw new TenonError('TENON_APP_CLOSED', 'cannot send mail: the mailer is closed', { hint })
    }
    const attributes = { 'mail.recipient.count': mail.recipients.length }
    const sending = traced({ kind: 'mail', name, attributes }, async () =>
      this.fake ? void this.fake.sent.push(mail) : (await this.#transport(name)).send(mail),
    )
    this.#sending.add(sending)
    const { rejected = [] } = (await sending.finally(() => this.#sending.delete(sending))) ?? {}
    if (rejected.length > 0) {
      const count = `${rejected.length} of the ${mail.recipients.length}`
      this.#logger.warn(`The server refused ${count} recipients of a mail`, {
        messageId: mail.messageId,
      })
    }
    return rejected
  }

  async close(): Promise<void> {
    this.#closed = true
    await Promise.allSettled(this.#sending)
    const open = [...this.#open.values()]
    this.#open.clear()
    await Promise.all(open.map(async (transport) => (await transport).close?.()))
  }

  #transport(name: string): Promise<MailTransport> {
    let transport = this.#open.get(name)
    if (!transport) {
      this.#open.set(name, (transport = this.#create(name)))
      transport.catch(() => this.#open.delete(name))
    }
    return transport
  }

  async #create(name: string): Promise<MailTransport> {
    const settings = this.settings(name)
    const { driver, options = {}, show = this.#development } = settings
    const { drivers = {} } = this.#config
    if (Object.hasOwn(drivers, driver)) {
      if (this.#container) return createDriver(drivers[driver]!, this.#container, options)
      throw new TenonError(
        'TENON_INVALID_OPTIONS',
        `the mail driver "${driver}" needs a container`,
        { hint: 'Give the Mailer one, or use it in an app.' },
      )
    }
    if (driver === 'smtp') return createSmtpTransport(name, settings)
    return { send: async (mail) => (driver === 'log' ? this.#log(mail, show) : this.#keep(mail)) }
  }

  #keep(mail: Mail): void {
    if (this.outbox.push(mail) > MAX_OUTBOX) this.outbox.shift()
  }

  /** A message may hold a link that signs its reader in, so it stays out of a server's log. */
  #log(mail: Mail, show: boolean): void {
    if (!show) {
      const message =
        'A mail was not sent, since its driver is log. Set MAIL_DRIVER=smtp to send it.'
      return this.#logger.warn(message, { messageId: mail.messageId })
    }
    const list = (mailboxes: readonly Mailbox[]): string =>
      mailboxes.map(({ name, address }) => (name ? `${name} <${address}>` : address)).join(', ')
    const fields = Object.entries({
      From: list([mail.from]),
      To: list(mail.to),
      Cc: list(mail.cc),
      Bcc: list(mail.bcc),
      Subject: mail.subject,
      Attachments: mail.attachments.map(({ filename }) => filename).join(', '),
    }).flatMap(([field, value]) => (value ? [`${field}: ${value}`] : []))
    this.#logger.info(['Mail, not sent:', ...fields, '', mail.text].join('\n'))
  }
}
