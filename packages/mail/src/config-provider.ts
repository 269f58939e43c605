import {
  BootWarnings,
  Config,
  Logger,
  ServiceProvider,
  TenonError,
  type ComponentConfig,
  type ServiceContainer,
} from '@tenonjs/contracts'
import { env } from '@tenonjs/support'
import { hasComponent, classGenerator } from '@tenonjs/support/component'
import { MAIL_SHAPE, type MailConfig } from './mail-config.js'
import { DISPATCH, Mailer, TRANSPORTS, type QueuedMail } from './mailer.js'
import { MailError } from './transport.js'
import { toMailbox } from './message.js'
import { smtpServer } from './smtp-transport.js'

const createMailer = (container: ServiceContainer): Mailer =>
  new Mailer(container.get(Config).get('mail'), { container, logger: container.get(Logger) })

/** Adds the job that delivers queued mail, and reports a mailer that could never send. */
class MailProvider extends ServiceProvider {
  #dispatch: Mailer[typeof DISPATCH]

  async register(): Promise<void> {
    const { config } = this
    if (!hasComponent(config, 'queue')) return
    const { defineJob, Queue } = await import('@tenonjs/queue')
    const options = {
      name: 'tenon.mail.v1',
      attempts: 10,
      backoff: { delay: '30s', max: '1h' },
    } as const
    const job = defineJob<QueuedMail>(options, async ({ mailer, mail }, { fail }, container) => {
      try {
        await container.get(Mailer)[TRANSPORTS].deliver(mailer, mail)
      } catch (error) {
        if (error instanceof MailError && error.permanent) fail(error.summary)
        throw error
      }
    })
    config.set('queue.jobs', [...config.get<unknown[]>('queue.jobs'), job])
    this.#dispatch = (queued, settings) => this.container.get(Queue).dispatch(job, queued, settings)
  }

  boot(): void {
    if (this.#dispatch) this.container.get(Mailer)[DISPATCH] = this.#dispatch
  }

  check(): TenonError[] {
    const { default: chosen = 'log', mailers = {} } = this.config.get<MailConfig>('mail')
    // The stock smtp mailer is listed even where nothing uses it.
    const listed = Object.keys(mailers).filter((name) => name !== 'smtp' || mailers.smtp?.url)
    return [...new Set([chosen, ...listed])].flatMap((name) => {
      try {
        this.#checkMailer(name)
        return []
      } catch (error) {
        if (error instanceof TenonError) return [error]
        throw error
      }
    })
  }

  #checkMailer(name: string): void {
    const { from, drivers } = this.config.get<MailConfig>('mail')
    const settings = createMailer(this.container)[TRANSPORTS].settings(name)
    const sender = settings.from ?? from
    if (sender) toMailbox(sender, settings.from ? `mail.mailers.${name}.from` : 'MAIL_FROM')
    if (settings.driver !== 'smtp' || drivers?.smtp) return
    smtpServer(name, settings)
    if (sender) return
    const warning = `The mailer "${name}" has no sender, so each message needs its own. Set MAIL_FROM.`
    this.container.get(BootWarnings).add(warning)
  }
}

const genMail = classGenerator({
  kind: 'mail',
  suffix: 'Mail',
  folder: 'app/mail',
  next: (className) => `Send it with mailer.send(new ${className}('ada@example.com')).`,
  source: ({
    className,
    parts,
  }) => `import type { Address, Mailable, MailMessage } from '@tenonjs/mail'

export class ${className} implements Mailable {
  constructor(private readonly to: Address) {}

  toMail(): MailMessage {
    return {
      to: this.to,
      subject: '${parts
        .at(-1)!
        .replaceAll('-', ' ')
        .replace(/^./, (first) => first.toUpperCase())}',
      // For HTML, write views/mail/${parts.join('/')}.eta, and give \`view\` and \`data\` instead.
      text: 'Hello',
    }
  }
}
`,
})

export function ConfigProvider(): ComponentConfig {
  return {
    dependencies: [{ provide: Mailer, useFactory: createMailer }],
    providers: [MailProvider],
    commands: [genMail],
    mail: {
      default: env('MAIL_DRIVER', 'log'),
      from: env('MAIL_FROM'),
      mailers: { smtp: { url: env('MAIL_URL') } },
      maxSize: '25mb',
    } satisfies MailConfig,
    configSchemas: { mail: MAIL_SHAPE },
    publish: [
      {
        id: 'config',
        description: 'Mailers and the sender',
        source: new URL('../publish/mail.ts', import.meta.url),
        destination: 'config/autoload/mail.ts',
      },
    ],
  }
}
