// Writes a gigabyte to a local disk and reads it back, and answers with the resident memory.
import { Filesystem, LocalDriver } from '@tenonjs/filesystem'

const MIB = 2 ** 20

async function stream(root: string): Promise<void> {
  const disk = new Filesystem(new LocalDriver({ root }))
  const resident: number[] = []
  async function* measured(
    chunks: Iterable<Buffer> | AsyncIterable<Buffer>,
  ): AsyncGenerator<Buffer> {
    let bytes = 0
    for await (const chunk of chunks) {
      yield chunk
      if ((bytes += chunk.length) % (256 * MIB) === 0)
        resident.push(process.memoryUsage.rss() / MIB)
    }
  }
  function* source(): Generator<Buffer> {
    for (let count = 0; count < 16_384; count++) yield Buffer.alloc(65_536, count)
  }
  await disk.write('first', measured(source()))
  await disk.write('second', measured(await disk.readStream('first')))
  await Promise.all([disk.delete('first'), disk.delete('second')])
  process.send!(resident)
}

process.on('message', (root: string) => void stream(root))
