import { Context } from '@tenonjs/context'
import { messageOf, TenonError } from '@tenonjs/contracts'
import { MAX_TIMER_MS, parseDuration } from '@tenonjs/support'
import { redactError } from '@tenonjs/support/component'
import type { NodemailerError, SendMailOptions, SMTPPoolOptions } from 'nodemailer'
import type { SmtpOptions } from './mail-config.js'
import type { Mail, Mailbox } from './message.js'
import { MailError, type MailTransport } from './transport.js'

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|::1)$/

/** Reads the URL, without connecting. An error never quotes it, since it holds the password. */
export function smtpServer(name: string, options: SmtpOptions): SMTPPoolOptions {
  const invalid = (reason: string): TenonError =>
    new TenonError('TENON_INVALID_OPTIONS', `the URL of the mailer "${name}" ${reason}`, {
      hint: `Set ${name === 'smtp' ? 'MAIL_URL' : `mail.mailers.${name}.url`} to smtp://user:password@host:587, with the user and password percent-encoded.`,
    })
  if (!options.url) throw invalid('is not set')
  const url = URL.canParse(options.url) ? new URL(options.url) : undefined
  if (!url?.hostname || !/^smtps?:$/.test(url.protocol) || url.pathname.length > 1 || url.hash) {
    throw invalid('is not an smtp:// or smtps:// URL')
  }
  const [query, flag] = /^(?:\?requireTls=(true|false))?$/i.exec(url.search) ?? []
  if (query === undefined) throw invalid('has a parameter other than requireTls=true or false')
  let user: string, pass: string
  try {
    ;[user, pass] = [decodeURIComponent(url.username), decodeURIComponent(url.password)]
  } catch {
    throw invalid('has a % that is not written as %25')
  }
  const host = url.hostname.replace(/^\[(.*)\]$/, '$1')
  const secure = url.protocol === 'smtps:' || url.port === '465'
  return {
    host,
    port: Number(url.port) || (secure ? 465 : 587),
    secure,
    requireTLS: options.requireTls ?? (flag ? flag.toLowerCase() === 'true' : !LOOPBACK.test(host)),
    auth: user ? { user, pass } : undefined,
    tls: options.tls,
  }
}

export async function createSmtpTransport(
  name: string,
  options: SmtpOptions,
): Promise<MailTransport> {
  const server = smtpServer(name, options)
  const { timeout = '30s', maxConnections = 5 } = options
  const timeoutMs = Math.min(parseDuration(timeout), MAX_TIMER_MS)
  const { createTransport } = await import('nodemailer')
  const pool = createTransport({
    ...server,
    pool: true,
    maxConnections,
    disableFileAccess: true,
    disableUrlAccess: true,
  })
  return {
    async send(mail) {
      const signal = AbortSignal.timeout(timeoutMs)
      try {
        // A connection outlives the request that opened it.
        const info = await Context.detach(() => pool.sendMail({ ...toNodemailer(mail), signal }))
        const rejected = info.rejected.map((address, index) => ({
          address,
          reason: info.rejectedErrors?.[index]?.response ?? 'refused',
        }))
        return { rejected }
      } catch (error) {
        if (!signal.aborted) throw toMailError(error as NodemailerError, mail, server.auth?.pass)
        const hint = `Check that ${server.host}:${server.port} can be reached, or raise the mailer's timeout.`
        throw new MailError(`the server took longer than ${timeout}`, { hint })
      }
    },
    close: () => pool.close(),
  }
}

function toNodemailer({
  recipients,
  from,
  to,
  cc,
  replyTo,
  attachments,
  ...mail
}: Mail): SendMailOptions {
  const mailbox = ({ address, name = '' }: Mailbox): { address: string; name: string } => ({
    address,
    name,
  })
  const { messageId, subject, html, text, headers } = mail
  return {
    envelope: { from: from.address, to: [...recipients] },
    from: mailbox(from),
    to: to.map(mailbox),
    cc: cc.map(mailbox),
    replyTo: replyTo.map(mailbox),
    attachments: [...attachments],
    messageId,
    subject,
    html,
    text,
    headers,
  }
}

/** The library's error is not kept as the cause, because it lists the recipients. */
function toMailError(error: NodemailerError, mail: Mail, password: string | undefined): MailError {
  const { code, responseCode = 0, rejectedErrors = [error] } = error
  // A wrong password is also a 5xx, but the message can go once that is mended.
  const aboutMessage = (code === 'EENVELOPE' || code === 'EMESSAGE') && responseCode !== 530
  const permanent = aboutMessage && rejectedErrors.every((one) => (one.responseCode ?? 0) >= 500)
  const reason = redactError(messageOf(error), [password, ...mail.recipients]) as string
  const hints: Record<string, string> = {
    EAUTH: "Check the user and password in the mailer's URL.",
    ETLS: 'For a server with no STARTTLS on a network that you trust, end its URL with ?requireTls=false.',
  }
  return new MailError(reason, { permanent, hint: hints[code ?? ''] })
}
