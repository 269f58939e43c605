import { checkResponses } from '@tenonjs/openapi/testing'
import { expect, test } from 'vitest'
import { helpdesk } from './helpdesk.js'

const json = { subject: 'No sound', body: 'Since Monday.' }

async function withTokens() {
  const { app, ada, bob } = await helpdesk()
  async function token(owner: typeof ada, access: string) {
    const { text } = await owner.submit('/account/tokens', { name: access, access })
    return app.client({ headers: { authorization: `Bearer ${/tn1_[\w-]+/.exec(text)![0]}` } })
  }
  const clients = {
    writer: await token(ada, 'write'),
    reader: await token(ada, 'read'),
    stranger: await token(bob, 'write'),
  }
  return { app, ada, ...clients }
}

test('answers as its document says', async () => {
  const { app, writer, reader, stranger } = await withTokens()
  await checkResponses(app)

  expect((await writer.post('/api/tickets', { json })).status).toBe(201)
  expect((await writer.post('/api/tickets/1/comments', { json })).status).toBe(201)
  expect((await writer.patch('/api/tickets/1', { json: { status: 'closed' } })).status).toBe(200)

  expect((await reader.get('/api/tickets/1')).json()).toMatchObject({
    data: { ...json, status: 'closed', comments: [{ author: { name: 'Ada' } }] },
  })
  expect((await reader.get('/api/tickets?q=sound')).json()).toMatchObject({ meta: { total: 1 } })
  expect(
    (await writer.post('/api/tickets', { json: { ...json, body: ' ' } })).json(),
  ).toMatchObject({
    errors: { body: ['Fill this in.'] },
  })
  expect((await reader.post('/api/tickets', { json })).status).toBe(403)
  expect((await stranger.get('/api/tickets/1')).status).toBe(403)
  expect((await reader.get('/api/tickets/2')).status).toBe(404)
  expect((await app.get('/api/tickets')).status).toBe(401)
})

test('refuses a token that was revoked', async () => {
  const { ada, writer, reader } = await withTokens()
  const account = await ada.page('/account')

  for (const [path] of account.matchAll(/\/account\/tokens\/[^"]+/g)) await ada.submit(path)

  expect((await writer.get('/api/tickets')).status).toBe(401)
  expect((await reader.get('/api/tickets')).status).toBe(401)
})
