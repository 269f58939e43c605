import { buffer } from 'node:stream/consumers'
import { createAuthority } from '@tenonjs-internal/test-support/certificates'
import { tableMigrations } from '@tenonjs-internal/test-support/component-tables'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { Context } from '@tenonjs/context'
import { Locale } from '@tenonjs/contracts'
import { createApp } from '@tenonjs/core'
import { Database, Migrator } from '@tenonjs/database'
import { Mailer } from '@tenonjs/mail'
import { fakeMail } from '@tenonjs/mail/testing'
import { Queue, QueueWorker } from '@tenonjs/queue'
import PostalMime from 'postal-mime'
import { SMTPServer } from 'smtp-server'
import { expect, it, onTestFinished } from 'vitest'

const authority = createAuthority()

/** A server that demands STARTTLS and a login, and refuses any address that starts with "nobody". */
async function smtp(options = {}) {
  const received = []
  const { cert, key } = authority.issue('127.0.0.1')
  const server = new SMTPServer({
    cert,
    key,
    disableReverseLookup: true,
    closeTimeout: 50,
    onAuth: ({ password }, _, done) =>
      password === 'p@ss' ? done(null, { user: 1 }) : done(new Error('No')),
    onRcptTo: ({ address }, _, done) =>
      done(address.startsWith('nobody') ? new Error('No such user') : undefined),
    onData(stream, { secure, envelope }, done) {
      void buffer(stream).then(async (raw) => {
        received.push({
          secure,
          recipients: envelope.rcptTo.map(({ address }) => address),
          ...(await PostalMime.parse(raw)),
        })
        done()
      })
    },
    ...options,
  }).on('error', () => {})
  await new Promise((done) => server.listen(0, '127.0.0.1', done))
  onTestFinished(() => new Promise((done) => server.close(done)))
  const settings = {
    url: `smtp://app:p%40ss@127.0.0.1:${server.server.address().port}`,
    requireTls: true,
    tls: { ca: authority.ca },
  }
  return { received, settings }
}

function mailerOf(settings) {
  const mailer = new Mailer(
    { default: 'smtp', from: 'Shop <shop@example.com>', mailers: { smtp: settings } },
    { logger: { warn() {} } },
  )
  onTestFinished(() => mailer.close())
  return mailer
}

const hello = { to: 'ada@example.com', subject: 'Hello', text: 'Hello' }

it('sends over STARTTLS, with a text part and attachments, and keeps names as text', async () => {
  const { received, settings } = await smtp()
  await mailerOf(settings).send({
    to: { name: 'Lovelace, Ada\r\nBcc: eve@example.com', address: 'ada@example.com' },
    bcc: 'archive@example.com',
    subject: 'Reçu\nX-Evil: 1',
    html: '<p>See <a href="https://shop.example/7">your order</a></p>',
    attachments: [{ filename: 'résumé.pdf', content: Buffer.from([0, 255]) }],
  })
  expect(received).toMatchObject([
    {
      secure: true,
      recipients: ['ada@example.com', 'archive@example.com'],
      to: [{ name: 'Lovelace, Ada Bcc: eve@example.com' }],
      subject: 'Reçu X-Evil: 1',
      text: expect.stringContaining('your order <https://shop.example/7>'),
      attachments: [{ filename: 'résumé.pdf', mimeType: 'application/pdf' }],
    },
  ])
  expect([received[0].bcc, [...new Uint8Array(received[0].attachments[0].content)]]).toEqual([
    undefined,
    [0, 255],
  ])
})

it('reports refused recipients, and refuses an address that names two', async () => {
  const mailer = mailerOf((await smtp()).settings)
  const { rejected } = await mailer.send({ ...hello, cc: 'nobody@example.com' })
  expect(rejected).toEqual([
    { address: 'nobody@example.com', reason: expect.stringContaining('550') },
  ])
  await expect(mailer.send({ ...hello, to: 'nobody@example.com' })).rejects.toMatchObject({
    permanent: true,
  })
  await expect(mailer.send({ ...hello, to: 'a@example.com, b@example.com' })).rejects.toThrow(
    'not one e-mail address',
  )
  await expect(
    mailer.send({ ...hello, attachments: [{ filename: 'a', path: 'package.json' }] }),
  ).rejects.toThrow('path')
})

it('sends nothing to a server with no TLS, or with an unknown certificate', async () => {
  const [plain, unknown] = [
    await smtp({ disabledCommands: ['STARTTLS'], allowInsecureAuth: true }),
    await smtp(),
  ]
  await expect(mailerOf(plain.settings).send(hello)).rejects.toThrow('STARTTLS')
  await expect(mailerOf({ ...unknown.settings, tls: {} }).send(hello)).rejects.toThrow(
    'certificate',
  )
  expect([...plain.received, ...unknown.received]).toEqual([])
})

async function boot(mail, env = {}) {
  const files = {
    ...(await tableMigrations('queue')),
    'views/hello.eta': "<p><%= it.t('m.hello') %> <%= it.name %></p>",
    'lang/en/m.json': { hello: 'Hello' },
    'lang/fr/m.json': { hello: 'Bonjour' },
  }
  const lines = []
  const logger = { format: 'json', destination: { write: (line) => lines.push(line) } }
  const { path } = tempApp(files, {
    packages: ['mail', 'view', 'translation', 'queue', 'database'],
  })
  const app = await createApp({
    basePath: path,
    env: { DATABASE_URL: 'sqlite::memory:', ...env },
    config: { mail, logger },
  })
  onTestFinished(() => app.close())
  const get = (token) => app.container.get(token)
  await get(Migrator).migrate()
  return { app, get, mailer: get(Mailer), log: () => lines.join('') }
}

it("queues in the sender's locale, and gives up at once on a final refusal", async () => {
  const { received, settings } = await smtp()
  const { app, get, mailer } = await boot({
    from: 'shop@example.com',
    mailers: { news: { driver: 'smtp', ...settings } },
  })
  const message = {
    to: 'ada@example.com',
    subject: 'Hi',
    view: 'hello',
    data: { name: '<Ada>' },
    mailer: 'news',
  }
  await Context.run(async () => {
    await Context.with(Locale, 'fr', () =>
      mailer.queue({ ...message, attachments: [{ filename: 'a.txt', content: 'a' }] }),
    )
    await mailer.queue({ ...message, to: 'nobody@example.com' })
  }, app.container)
  await get(QueueWorker).drain()
  expect(received).toMatchObject([
    { html: expect.stringContaining('Bonjour &lt;Ada&gt;'), attachments: [{ filename: 'a.txt' }] },
  ])
  expect(await get(Queue).failed()).toMatchObject([{ name: 'tenon.mail.v1', attempts: 1 }])
})

it('delivers a queued mail in the first format', async () => {
  const { get, mailer } = await boot({})
  const to = [{ address: 'ada@example.com' }]
  const mail = {
    messageId: '<1@localhost>',
    recipients: ['ada@example.com'],
    from: to[0],
    to,
    cc: [],
    bcc: [],
    replyTo: [],
    subject: 'Old',
    text: 'Old',
    attachments: [],
    headers: {},
  }
  const data = JSON.stringify({ v: 1, payload: { mailer: 'memory', mail } })
  const row = {
    job_id: 'a',
    queue: 'default',
    name: 'tenon.mail.v1',
    data,
    state: 'waiting',
    sort_key: 0,
    priority: 0,
    attempt: 0,
    attempts: 1,
  }
  await get(Database).insertInto('queue_jobs').values(row).execute()
  await get(QueueWorker).drain()
  expect(mailer.outbox).toEqual([mail])
})

it('lets mail leave only after a commit, as the fake shows', async () => {
  const { app, get, mailer } = await boot({})
  const fake = fakeMail(app)
  const both = async (subject) => [
    await mailer.send({ ...hello, subject }),
    await mailer.queue({ ...hello, subject }),
  ]
  await get(Database)
    .transaction(() => both('undone').then(() => Promise.reject(new Error())))
    .catch(() => {})
  await get(Database).transaction(async () =>
    expect([(await both('kept'))[0].deferred, fake.sent]).toEqual([true, []]),
  )
  expect(fake).toMatchObject({ sent: [{ subject: 'kept' }], queued: [{ subject: 'kept' }] })
})

it.each([
  ['development', true],
  ['production', false],
])('in %s, the log shows the message: %s', async (NODE_ENV, shown) => {
  const { mailer, log } = await boot({}, { NODE_ENV })
  await mailer.send({ ...hello, text: 'canary' })
  expect([log().includes('canary'), log().includes('not sent')]).toEqual([shown, true])
})
