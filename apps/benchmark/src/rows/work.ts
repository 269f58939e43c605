import assert from 'node:assert/strict'
import { AUTHORIZATION } from '#domain/users'
import type { Call, HttpServer } from '../harness/http-server.js'

/** A request, and what every contender must answer to it. */
export interface Work {
  readonly call: Call
  readonly needsSession?: boolean
  readonly body: string
  readonly headers: Readonly<Record<string, string>>
  /** Requests that must be refused, which shows that the checks being timed do run. */
  readonly refused?: readonly Call[]
}

const JSON_TYPE = { 'content-type': 'application/json' }

export const hello: Work = {
  call: { path: '/hello' },
  body: '{"hello":"world"}',
  headers: JSON_TYPE,
}

export const greeting: Work = {
  call: { path: '/hello/world' },
  body: 'Hello world',
  headers: { 'content-type': 'text/plain' },
}

export function user(prefix: string): Work {
  const headers = { authorization: AUTHORIZATION, 'x-tenant': 'acme' }
  return {
    call: { path: `${prefix}/42`, headers },
    body: '{"id":42,"name":"User 42","tenant":"acme"}',
    headers: { ...JSON_TYPE, 'x-api-version': '1' },
    refused: [{ path: `${prefix}/42` }, { path: `${prefix}/ada`, headers }],
  }
}

export const profile: Work = {
  call: { path: '/profile' },
  needsSession: true,
  body: '{"id":7,"name":"Ada Lovelace","roles":["author","editor"]}',
  headers: JSON_TYPE,
  refused: [{ path: '/profile' }],
}

function postOrder(email: string): Call {
  const items = [1, 2, 3].map((count) => ({ sku: `SKU-${count}`, count }))
  const body = JSON.stringify({ email, note: 'Leave it with the neighbour.', items })
  return { path: '/orders', headers: JSON_TYPE, body }
}

export const order: Work = {
  call: postOrder('ada@example.com'),
  body: '{"email":"ada@example.com","count":6}',
  headers: JSON_TYPE,
  refused: [postOrder('ada')],
}

/** Checks a server's answers, and gives the call to load it with. */
export async function checkedCall(server: HttpServer, work: Work): Promise<Call> {
  const call = work.needsSession ? await server.logIn(work.call) : work.call
  const { status, body, headers } = await server.call(call)
  assert.deepEqual({ status, body }, { status: 200, body: work.body })
  for (const [name, value] of Object.entries(work.headers)) {
    assert.equal(String(headers[name]).split(';')[0], value)
  }
  for (const bad of work.refused ?? []) assert.match(`${(await server.call(bad)).status}`, /^4/)
  return call
}
