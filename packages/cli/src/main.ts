import { run } from './program.js'
import { describeFailure } from './terminal/failure.js'
import { output } from './terminal/output.js'

const FLUSH_LIMIT_MS = 60_000

process.setSourceMapsEnabled(true)

const streams = [process.stdout, process.stderr]
// A reader such as `head` may leave before the output ends.
for (const stream of streams) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && error.code !== 'EIO') throw error
  })
}

// In place of Node's own report, which prints every field of the error, credentials included.
process.on('uncaughtException', (error) => {
  if (process.listenerCount('uncaughtException') > 1) return
  output.error(describeFailure(error))
  process.exit(1)
})

const code = await run(process.argv.slice(2))

// Exit once the output is written, whatever timers or sockets the app left open.
process.exitCode = code
setTimeout(() => process.exit(code), FLUSH_LIMIT_MS).unref()
await Promise.all(streams.map((stream) => new Promise((done) => stream.write('', done))))
process.exit(code)
