import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { decodeText, withDeadline } from '@tenonjs/support'
import { expect, onTestFinished, test } from 'vitest'

test('a reply that synchronous work held up is no timeout', async () => {
  const server = createServer((peer) => peer.pipe(peer)).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const socket = connect(server.address().port, '127.0.0.1')
  onTestFinished(() => void (socket.destroy(), server.close()))
  await once(socket, 'connect')

  socket.write('ping')
  const reply = withDeadline(once(socket, 'data'), 250, () => new Error('late'))
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400)
  expect(String(await reply)).toBe('ping')
})

const TEXT = '# café 检索\r\n'
const utf16 = (text) => Buffer.from(text, 'utf16le')

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16LE', utf16(TEXT)],
  ['UTF-16LE with a mark', utf16(`\uFEFF${TEXT}`)],
  ['UTF-16BE', utf16(TEXT).swap16()],
  ['UTF-16BE with a mark', utf16(`\uFEFF${TEXT}`).swap16()],
])('decodeText reads %s', (_, bytes) => {
  expect(decodeText(bytes, 'a.txt')).toBe(TEXT)
})

test('decodeText names the file and line of a legacy encoding', () => {
  expect(() => decodeText(Buffer.from('a\ncafé', 'latin1'), 'a.txt')).toThrow(
    /TENON_INVALID_ENCODING: cannot read a.txt\n {2}Line 2 is not valid UTF-8.*Windows-1252/,
  )
})
