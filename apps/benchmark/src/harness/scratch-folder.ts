import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { inBenchmark } from './paths.js'

// Inside the benchmark, so that generated apps find its node_modules.
const parent = inBenchmark('.generated')
mkdirSync(parent, { recursive: true })

/** Removed when the run ends. */
export const scratchFolder: string = mkdtempSync(join(parent, 'run-'))

process.on('exit', () => rmSync(scratchFolder, { recursive: true, force: true }))
