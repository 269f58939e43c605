const FLUSH_LIMIT_MS = 60_000

/** Ends the process once its output is written, whatever timers or sockets the app left open. */
export async function exit(code: number): Promise<never> {
  process.exitCode = code
  setTimeout(() => process.exit(code), FLUSH_LIMIT_MS).unref()
  const streams = [process.stdout, process.stderr]
  await Promise.all(streams.map((stream) => new Promise((done) => stream.write('', done))))
  process.exit(code)
}
