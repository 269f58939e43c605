import { once } from 'node:events'
import http, { type IncomingMessage } from 'node:http'
import https from 'node:https'
import type { RpcClientConfig } from '../rpc-config.js'
import {
  decodeAnswer,
  encodeCall,
  RpcUnavailableError,
  type Transport,
  type TransportOptions,
} from './transport.js'

export function httpTransport(
  { host, port, timeoutMs, maxBytes, maxConnections }: TransportOptions,
  { path = '/rpc', secure, headers }: RpcClientConfig,
): Transport {
  const { Agent, request } = secure ? https : http
  // With a timeout, the agent follows a server's Keep-Alive hint, and drops an idle socket first.
  const agent = new Agent({ keepAlive: true, maxSockets: maxConnections, timeout: 30_000 })
  return {
    async send(call) {
      let mayHaveRun = false
      const signal = AbortSignal.timeout(timeoutMs)
      try {
        const sent = request({
          host,
          port,
          path,
          agent,
          signal,
          method: 'POST',
          headers: { ...headers, ...call.trace, 'content-type': 'application/json' },
        })
        sent.on('socket', (socket) =>
          socket.connecting
            ? socket.once('connect', () => (mayHaveRun = true))
            : (mayHaveRun = true),
        )
        const [response] = (await once(
          sent.end(encodeCall('jsonrpc-http', 1, call)),
          'response',
        )) as [IncomingMessage]
        sent.on('error', () => {})
        const chunks: Buffer[] = []
        let size = 0
        for await (const chunk of response as AsyncIterable<Buffer>) {
          if ((size += chunk.length) > maxBytes)
            throw new Error(`the answer is over ${maxBytes} bytes`)
          chunks.push(chunk)
        }
        if (response.statusCode !== 200)
          throw new Error(`the server answered ${response.statusCode}`)
        return decodeAnswer(Buffer.concat(chunks).toString())
      } catch (error) {
        throw new RpcUnavailableError(
          signal.aborted ? `it took longer than ${timeoutMs}ms` : error,
          mayHaveRun,
        )
      }
    },
    close: async () => agent.destroy(),
  }
}
