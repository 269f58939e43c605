import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Removed when the run ends. */
export const scratchFolder: string = mkdtempSync(join(tmpdir(), 'tenon-benchmark-'))

process.on('exit', () => rmSync(scratchFolder, { recursive: true, force: true }))
