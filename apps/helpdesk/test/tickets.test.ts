import { Database } from '@tenonjs/database'
import { Filesystem } from '@tenonjs/filesystem'
import { Mailer } from '@tenonjs/mail'
import { QueueWorker } from '@tenonjs/queue'
import { expect, test } from 'vitest'
import { Attachment, Comment, Ticket } from '../app/models/ticket.js'
import { CleanUp } from '../app/schedules/clean-up.js'
import { Tickets } from '../app/services/tickets.js'
import { helpdesk } from './helpdesk.js'

const printer = { subject: 'Printer <on> fire', body: 'It smells of café.' }
const log = () => ({ files: new File(['too hot'], 'log.txt') })

test('shows a ticket and its files to its author and to agents only', async () => {
  const { app, ada, bob, agent } = await helpdesk()
  await ada.submit('/tickets', printer, log())
  await bob.submit('/tickets', { subject: 'Mine', body: 'Also mine' })
  const download = '/tickets/1/attachments/1'

  expect(await ada.page('/tickets/1')).toContain('Printer &lt;on&gt; fire')
  expect((await agent.client.get(download, { followRedirects: true })).text).toBe('too hot')
  expect(await bob.page('/tickets')).not.toContain('Printer')
  expect(await bob.page('/tickets?q=printer')).not.toContain('Printer')
  expect((await bob.client.get('/tickets/1')).status).toBe(403)
  expect((await bob.client.get(download)).status).toBe(403)
  expect((await bob.client.get('/tickets/2/attachments/1')).status).toBe(404)
  expect((await bob.submit('/tickets/1/comments', { body: 'Hi' })).status).toBe(403)
  expect(await (await bob.client.websocket('/tickets/1/live')).closed).toMatchObject({ code: 4403 })
  expect((await app.get('/tickets/1')).status).toBe(401)
})

test('lets only an agent open a closed ticket again', async () => {
  const { ada, agent } = await helpdesk()
  await ada.submit('/tickets', printer)

  expect((await ada.submit('/tickets/1/status', { status: 'closed' })).status).toBe(303)
  expect((await ada.submit('/tickets/1/comments', { body: 'Hi' })).status).toBe(403)
  expect((await ada.submit('/tickets/1/status', { status: 'open' })).status).toBe(403)
  expect((await agent.submit('/tickets/1/status', { status: 'open' })).status).toBe(303)
})

test('searches, filters and pages', async () => {
  const { ada } = await helpdesk()
  await ada.submit('/tickets', printer)
  for (let n = 0; n < 24; n++) await ada.submit('/tickets', { subject: `Mouse ${n}`, body: 'Lost' })

  expect(await ada.page('/tickets?q=&status=')).toContain('Page 1 of 2, 25 tickets')
  expect(await ada.page('/tickets?q=CAFE')).toContain('Page 1 of 1, 1 ticket<')
  expect(await ada.page('/tickets?q=mouse')).toContain('?q=mouse&amp;page=2')
  expect(await ada.page('/tickets?status=closed')).toContain('No tickets here.')
})

test("queues a reply's mail in the language of whoever gets it", async () => {
  const { app, ada, agent } = await helpdesk()
  const { outbox } = app.container.get(Mailer)
  await ada.submit('/tickets', printer)

  await agent.submit('/tickets/1/comments', { body: 'Unplug it.' })
  await ada.submit('/tickets/1/comments', { body: 'Merci' })
  expect(outbox).toEqual([])
  await app.container.get(QueueWorker).drain()

  expect(outbox.map(({ recipients, subject }) => `${recipients.join()} ${subject}`).sort()).toEqual(
    [
      'ada@example.com Nouvelle réponse : Printer <on> fire',
      'sam@example.com New reply: Printer <on> fire',
    ],
  )
  expect(outbox[0]!.html).toContain('href="http://helpdesk.test/tickets/1"')
})

test('tells nobody of a reply that is rolled back', async () => {
  const { app, ada, agent } = await helpdesk()
  await ada.submit('/tickets', printer)
  const [ticket, tickets] = [await Ticket.findOrFail(1), app.container.get(Tickets)]
  const socket = await ada.client.websocket('/tickets/1/live')
  expect(await socket.receiveJson()).toEqual({ event: 'joined' })

  const failing = app.container.get(Database).transaction(async () => {
    await tickets.comment(ticket, agent.user, { body: 'Oops' })
    throw new Error('Changed my mind')
  })
  await expect(failing).rejects.toThrow('Changed my mind')
  await tickets.changeStatus(ticket, { status: 'closed' })
  await app.container.get(QueueWorker).drain()

  expect(await socket.receiveJson()).toEqual({ event: 'closed' })
  expect(app.container.get(Mailer).outbox).toEqual([])
})

test('cleans up what has been closed for 90 days', async () => {
  const { app, ada } = await helpdesk()
  const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000)
  const states = [
    { status: 'closed', updatedAt: daysAgo(91) },
    { status: 'closed', updatedAt: daysAgo(89) },
    { status: 'open', updatedAt: daysAgo(91) },
  ] as const
  for (const [index, state] of states.entries()) {
    await ada.submit('/tickets', printer, log())
    await ada.submit(`/tickets/${index + 1}/comments`, { body: 'Hello?' })
    await Ticket.query()
      .where({ id: index + 1 })
      .update(state)
  }

  await app.container.get(CleanUp).deleteOldTickets()

  expect(await Ticket.query().orderBy('id').pluck('id')).toEqual([2, 3])
  expect([await Comment.query().count(), await Attachment.query().count()]).toEqual([2, 2])
  expect((await app.container.get(Filesystem).list('tickets')).data).toHaveLength(2)
})
