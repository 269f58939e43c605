import { run } from './program.js'
import { exit } from './terminal/exit.js'

process.setSourceMapsEnabled(true)

// A reader such as `head` may leave before the output ends.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && error.code !== 'EIO') throw error
  })
}

await exit(await run(process.argv.slice(2)))
