import { env } from '@tenonjs/core'
import type { MailConfig } from '@tenonjs/mail'

export default {
  // 'log', which sends nothing, 'smtp', 'memory', or the name of a mailer below.
  default: env('MAIL_DRIVER', 'log'),
  from: env('MAIL_FROM'),
  mailers: {
    smtp: { url: env('MAIL_URL') },
    // news: { driver: 'smtp', url: env('NEWS_MAIL_URL'), from: 'news@example.com' },
  },
  // The body and attachments of one message.
  maxSize: '25mb',
} satisfies MailConfig
