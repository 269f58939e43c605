import { randomUUID } from 'node:crypto'
import { domainToASCII } from 'node:url'
import { TenonError } from '@tenonjs/contracts'
import { assertShape, shape, type Shape } from '@tenonjs/support'

export interface Mailbox {
  readonly address: string
  readonly name?: string | undefined
}

/** One mailbox: `'ada@example.com'`, `'Ada <ada@example.com>'` or an object. */
export type Address = string | Mailbox

export interface Attachment {
  readonly filename: string
  readonly content: string | Uint8Array
  /** Default: from the file's name. */
  readonly contentType?: string | undefined
  /** Shows the file in the HTML, where `<img src="cid:logo">` names it. */
  readonly cid?: string | undefined
}

export interface MailMessage {
  /** Default: the mailer's, or `mail.from`. */
  readonly from?: Address | undefined
  readonly to?: Address | readonly Address[] | undefined
  readonly cc?: Address | readonly Address[] | undefined
  readonly bcc?: Address | readonly Address[] | undefined
  readonly replyTo?: Address | readonly Address[] | undefined
  readonly subject: string
  /** A view that gives the HTML from `data`. */
  readonly view?: string | undefined
  readonly data?: object | undefined
  readonly html?: string | undefined
  /** Default: made from the HTML. */
  readonly text?: string | undefined
  readonly attachments?: readonly Attachment[] | undefined
  readonly headers?: Readonly<Record<string, string>> | undefined
  /** A name under `mail.mailers`. Default: `mail.default`. */
  readonly mailer?: string | undefined
  /** The locale that the view is rendered in. Default: the context's. */
  readonly locale?: string | undefined
}

/** An object that writes a message. `toMail` runs in its `locale`, so it can translate a subject. */
export interface Mailable {
  readonly locale?: string | undefined
  toMail(): MailMessage | Promise<MailMessage>
}

/** A message that is checked and rendered, as a transport gets it. */
export interface Mail {
  /** With its angle brackets. It stays the same when a queued message is tried again. */
  readonly messageId: string
  /** Every address to deliver to. */
  readonly recipients: readonly string[]
  readonly from: Mailbox
  readonly to: readonly Mailbox[]
  readonly cc: readonly Mailbox[]
  readonly bcc: readonly Mailbox[]
  readonly replyTo: readonly Mailbox[]
  readonly subject: string
  readonly html?: string | undefined
  readonly text: string
  readonly attachments: readonly (Attachment & { readonly content: Buffer })[]
  readonly headers: Readonly<Record<string, string>>
}

const MAX_RECIPIENTS = 1000
const MAX_ADDRESS_LENGTH = 254
const MAX_LINE_LENGTH = 4096
const MAX_HTML_DEPTH = 200

const ADDRESS = /^[^\s\p{C}"(),:;<>@[\\\]]+@[\p{L}\p{M}\p{N}_-]+(?:\.[\p{L}\p{M}\p{N}_-]+)*$/u
/** These decide where a message goes and how it is read. */
const RESERVED_HEADER =
  /^(?:from|sender|to|cc|bcc|reply-to|subject|message-id|mime-version|content-(?:type|transfer-encoding))$/i

const line = shape.custom(
  `text of ${MAX_LINE_LENGTH} characters at most`,
  (value) => typeof value === 'string' && value.length <= MAX_LINE_LENGTH,
)
const word = (expected: string, pattern: RegExp): Shape =>
  shape.custom(expected, (value) => line.accepts(value) && pattern.test(value as string))

export const ADDRESS_SHAPE: Shape = shape.union(
  line,
  shape.object({ address: line, name: line }, ['address']),
)
const addresses = shape.union(ADDRESS_SHAPE, shape.list(ADDRESS_SHAPE))

const ATTACHMENT_SHAPE = shape.object(
  {
    filename: line,
    content: shape.custom(
      'text or bytes',
      (it) => typeof it === 'string' || it instanceof Uint8Array,
    ),
    contentType: word('a media type', /^[\w.+-]+\/[\w.+-]+(?:;[ -~]*)?$/),
    cid: word('letters, digits and . _ - @', /^[\w.@-]+$/),
  },
  ['filename', 'content'],
)

const MESSAGE_SHAPE = shape.object(
  {
    from: ADDRESS_SHAPE,
    to: addresses,
    cc: addresses,
    bcc: addresses,
    replyTo: addresses,
    subject: line,
    view: shape.string(),
    data: shape.custom('an object', (value) => typeof value === 'object' && value !== null),
    html: shape.string(),
    text: shape.string(),
    attachments: shape.list(ATTACHMENT_SHAPE),
    headers: shape.record(line),
    mailer: shape.string(),
    locale: shape.string(),
  },
  ['subject'],
)

export function assertMessage(message: MailMessage): void {
  assertShape(MESSAGE_SHAPE, message, 'mail message')
  const { view, html, text } = message
  if (view !== undefined && html !== undefined) {
    throw invalid('it has both a view and html', 'Give one of them.')
  }
  if ((view ?? html ?? text) === undefined) {
    throw invalid('it has no body', 'Give a view, html or text.')
  }
}

/** Makes the mail for a message whose view is already in `html`. */
export async function compose(message: MailMessage, maxBytes: number): Promise<Mail> {
  if (!message.from) throw invalid('it has no sender', 'Set MAIL_FROM, or give `from`.')
  const from = toMailbox(message.from, 'from')
  const list = (field: 'to' | 'cc' | 'bcc' | 'replyTo'): Mailbox[] =>
    [message[field] ?? []].flat().map((one, index) => toMailbox(one, `${field}.${index}`))
  const [to, cc, bcc] = [list('to'), list('cc'), list('bcc')]
  const recipients = [...new Set([...to, ...cc, ...bcc].map(({ address }) => address))]
  if (recipients.length === 0 || recipients.length > MAX_RECIPIENTS) {
    const hint = `Give 1 to ${MAX_RECIPIENTS} addresses in to, cc and bcc.`
    throw invalid(`it has ${recipients.length} recipients`, hint)
  }

  const { html, text, attachments = [] } = message
  const parts = [html ?? '', text ?? '', ...attachments.map(({ content }) => content)]
  const bytes = parts.reduce((sum, part) => sum + Buffer.byteLength(part), 0)
  if (bytes > maxBytes) {
    const hint = 'Send a link to large files, or raise mail.maxSize.'
    throw invalid(`it has ${bytes} bytes, and the limit is ${maxBytes}`, hint)
  }

  return {
    messageId: `<${randomUUID()}@${domainToASCII(from.address.split('@')[1]!) || 'localhost'}>`,
    recipients,
    from,
    to,
    cc,
    bcc,
    replyTo: list('replyTo'),
    subject: oneLine(message.subject),
    headers: toHeaders(message.headers ?? {}),
    // Copied, since the mail may leave after the caller has reused its buffer.
    attachments: attachments.map((one) => ({
      ...one,
      filename: oneLine(one.filename),
      content: Buffer.from(one.content),
    })),
    html,
    text: text ?? (await toText(html!)),
  }
}

/** Text is never split at commas, so that a form's field cannot name a second recipient. */
export function toMailbox(given: Address, field: string): Mailbox {
  const { address, name } = typeof given === 'string' ? parseMailbox(given.trim()) : given
  if (address.length > MAX_ADDRESS_LENGTH || !ADDRESS.test(address)) {
    const hint = "Write 'ada@example.com' or { address, name }, and a list for several."
    throw invalid(`${field} is not one e-mail address`, hint)
  }
  return name ? { address, name: oneLine(name) } : { address }
}

function parseMailbox(text: string): Mailbox {
  const [, name, address] = /^("[^"]*"\s*|[^<>@]*)<([^<>]*)>$/.exec(text) ?? []
  if (address === undefined) return { address: text }
  return { address, name: name!.trim().replace(/^"([^]*)"$/, '$1') }
}

function toHeaders(headers: Readonly<Record<string, string | undefined>>): Record<string, string> {
  const entries = Object.entries(headers).flatMap(([name, value]) => {
    if (!/^[a-z][a-z\d-]{0,75}$/i.test(name) || RESERVED_HEADER.test(name)) {
      const hint = "Use the message's own field for it, or a name of letters, digits and hyphens."
      throw invalid(`${JSON.stringify(name.slice(0, 80))} cannot be among its headers`, hint)
    }
    return value === undefined ? [] : [[name, oneLine(value)] as const]
  })
  return Object.fromEntries(entries)
}

const oneLine = (text: string): string => text.replaceAll(/[\p{Cc}\u2028\u2029]+/gu, ' ')

async function toText(html: string): Promise<string> {
  const { convert } = await import('html-to-text')
  return convert(html, {
    wordwrap: false,
    limits: { maxDepth: MAX_HTML_DEPTH, maxInputLength: html.length },
    selectors: [
      { selector: 'a', options: { hideLinkHrefIfSameAsText: true, linkBrackets: ['<', '>'] } },
      { selector: 'img', format: 'skip' },
      { selector: 'title', format: 'skip' },
      // Most tables in mail are for layout, so they are not drawn as columns.
      { selector: 'tr', format: 'block' },
      ...['td', 'th'].map((selector) => ({
        selector,
        format: 'inlineSurround',
        options: { suffix: ' ' },
      })),
      ...[1, 2, 3, 4, 5, 6].map((level) => ({
        selector: `h${level}`,
        options: { uppercase: false },
      })),
    ],
  })
}

const invalid = (reason: string, hint: string): TenonError =>
  new TenonError('TENON_INVALID_MAIL', `cannot send the message: ${reason}`, { hint })
