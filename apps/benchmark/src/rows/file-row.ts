import { join } from 'node:path'
import { inBenchmark } from '../harness/paths.js'
import { PinnedProcess } from '../harness/pinned-process.js'
import { figure } from '../harness/report.js'
import { scratchFolder } from '../harness/scratch-folder.js'
import type { Row } from './row.js'

export const files: Row = {
  title: 'Writing a file of 1 GiB, and then streaming it into another',
  async measure({ node }) {
    await using worker = new PinnedProcess(
      'measured',
      [node.path, inBenchmark('dist/operations/file-stream.js')],
      { ipc: true },
    )
    const resident = await worker.ask<number[]>(join(scratchFolder, 'files'))
    return [{ 'Resident MiB, after each 256 MiB': resident.map((size) => figure(size)).join(', ') }]
  },
}
