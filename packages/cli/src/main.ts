import Module from 'node:module'
import { Project } from './project.js'
import { start } from './serve/start.js'
import { describeFailure, output } from './terminal/output.js'

const FLUSH_LIMIT_MS = 60_000

/** In Node 22.14 and later. */
const { setSourceMapsSupport } = Module as {
  setSourceMapsSupport?: (enabled: boolean, options: { nodeModules: boolean }) => void
}

// Reading the libraries' source maps too would add 5% to the boot.
if (!process.sourceMapsEnabled) {
  if (setSourceMapsSupport) setSourceMapsSupport(true, { nodeModules: false })
  else process.setSourceMapsEnabled(true)
}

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

/** A plain `tenon start` skips the command parser, whose loading would add 5% to the boot. */
async function run(argv: readonly string[]): Promise<number> {
  const [cwd = '.', ...rest] = argv[0] === '--cwd' ? argv.slice(1) : [undefined, ...argv]
  if (rest.join() !== 'start') return (await import('./program.js')).run(argv)
  return start(new Project(cwd)).catch((error: unknown) => {
    output.error(describeFailure(error))
    return 1
  })
}

/** Exits once the output is written, whatever timers or sockets the app left open. */
async function exit(code: number): Promise<never> {
  process.exitCode = code
  setTimeout(() => process.exit(code), FLUSH_LIMIT_MS).unref()
  await Promise.all(streams.map((stream) => new Promise((done) => stream.write('', done))))
  process.exit(code)
}

// With a top-level await, the bundler would split this file into ten.
void run(process.argv.slice(2)).then(exit)
