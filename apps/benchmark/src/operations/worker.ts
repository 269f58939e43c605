/** Does the operation some fixed number of times, and gives that number. */
export type Batch = () => number | Promise<number>

export const BATCH_SIZE = 10_000

/**
 * Sets up the contender that the arguments name, alone in this process so that no call site is
 * shared. It answers each message, a time to run for, with the CPU nanoseconds per operation.
 */
export function serveRounds<Settings>(
  contenders: Readonly<Record<string, (settings: Settings) => Batch | Promise<Batch>>>,
): void {
  const [name = '', settings = ''] = process.argv.slice(2)
  const ready = contenders[name]!(JSON.parse(settings) as Settings)
  const round = async (milliseconds: number): Promise<void> => {
    const batch = await ready
    const before = process.cpuUsage()
    const deadline = performance.now() + milliseconds
    let operations = 0
    while (performance.now() < deadline) operations += await batch()
    const { user, system } = process.cpuUsage(before)
    process.send!(((user + system) * 1000) / operations)
  }
  process.on('message', (milliseconds: number) => void round(milliseconds))
}
