import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { createApp } from '@tenonjs/core'
import { delimiterFramer, FrameReader, lengthFramer, SocketServers } from '@tenonjs/socket'
import { expect, it, onTestFinished } from 'vitest'

async function serve(settings = {}) {
  const events: string[] = []
  class Echo {
    open() {
      events.push('open')
    }
    async message(connection: any, message: Buffer) {
      events.push('message')
      if (String(message) === 'slow') await sleep(100)
      if (String(message) === 'throw') throw new Error('broken')
      await connection.send(String(message) === 'large' ? 'x'.repeat(1_000_000) : message)
    }
    close() {
      events.push('close')
    }
  }
  const config = {
    socket: {
      servers: { echo: { port: 0, handler: Echo, framer: delimiterFramer(), ...settings } },
    },
  }
  const app = await createApp({
    basePath: tempApp({}, { packages: ['socket'] }).path,
    env: { LOG_LEVEL: 'silent' },
    config,
  })
  onTestFinished(() => app.close())
  await app.start()
  const address = app.container.get(SocketServers).address('echo')!
  return { app, events, address, dial: () => connect({ ...address, noDelay: true }) }
}

it.each([delimiterFramer('\r\n'), lengthFramer(), lengthFramer({ size: 2, littleEndian: true })])(
  'reads messages however they are split (%#)',
  (framer) => {
    let seed = 7
    const random = (below: number) => (seed = (seed * 48_271) % 2_147_483_647) % below
    for (let round = 0; round < 200; round++) {
      const sent = Array.from({ length: 10 }, () =>
        ['é', '\n', '😀'][random(3)]!.repeat(random(20)),
      )
      const bytes = Buffer.concat(sent.map((message) => framer.encode(Buffer.from(message))))
      const [reader, read] = [new FrameReader(framer, 100), [] as Buffer[]]
      for (let at = 0; at < bytes.length;)
        read.push(...reader.read(bytes.subarray(at, (at += 1 + random(40)))))
      expect(read.map(String)).toEqual(sent)
    }
  },
)

it('refuses to send a message that holds its delimiter', () => {
  expect(() => delimiterFramer().encode(Buffer.from('a\nb'))).toThrow('contains its delimiter')
})

it('answers in order, also after the client has finished sending', async () => {
  const { dial, events } = await serve()
  expect(await text(dial().end('slow\né\n'))).toBe('slow\né\n')
  await expect.poll(() => events).toEqual(['open', 'message', 'message', 'close'])
})

it.each([
  ['a length of 2 GB', { framer: lengthFramer() }, Buffer.from([0x80, 0, 0, 0])],
  ['an endless line', { maxMessageSize: '1kb' }, 'x'.repeat(2000)],
  ['silence', { idleTimeout: '50ms' }, ''],
  ['a handler that throws', {}, 'throw\nnext\n'],
])('closes a connection for %s', async (_, settings, sent) => {
  const client = (await serve(settings)).dial()
  client.write(sent)
  expect(await text(client)).toBe('')
})

it('handles no more while the client does not read', async () => {
  const { dial, events } = await serve()
  const client = dial().end('large\n'.repeat(100))
  await sleep(300)
  expect(events.length).toBeLessThan(50)
  expect((await text(client)).length).toBe(100_000_100)
})

it('finishes what has arrived at a shutdown', async () => {
  const { app, dial, events } = await serve()
  const client = dial()
  client.write('slow\nslow\n')
  await expect.poll(() => events).toContain('message')
  expect((await Promise.all([text(client), app.close()]))[0]).toBe('slow\nslow\n')
  expect(events.at(-1)).toBe('close')
})

it('answers a UDP message', async () => {
  class Reply {
    message(peer: any, message: Buffer) {
      return peer.send(`got ${String(message)}`)
    }
  }
  const { address } = await serve({ protocol: 'udp', handler: Reply })
  await using client = createSocket('udp4')
  client.send('one', address.port, address.host)
  expect(String((await once(client, 'message'))[0])).toBe('got one')
})

it('names a port that is taken, and a handler that does not fit', async () => {
  await expect(serve({ port: (await serve()).address.port })).rejects.toThrow('echo cannot listen')
  await expect(serve({ handler: class Empty {} })).rejects.toThrow('has no message()')
})
