import { execFileSync, spawnSync } from 'node:child_process'
import { availableParallelism, cpus, totalmem } from 'node:os'
import { CORES } from './harness/pinned-process.js'
import { figure, markdown } from './harness/report.js'
import { findRuntime } from './harness/runtime.js'
import { readOptions } from './options.js'
import { bootRows } from './rows/boot-rows.js'
import { files } from './rows/file-row.js'
import { httpRows } from './rows/http-rows.js'
import { modelRows } from './rows/model-rows.js'
import { operationRows } from './rows/operation-rows.js'
import { protocolRows } from './rows/protocol-rows.js'
import { queueRows } from './rows/queue-rows.js'
import { redisRestart } from './rows/redis-restart.js'
import type { Row } from './rows/row.js'
import { steadyMemory } from './rows/steady-memory.js'
import { telemetry } from './rows/telemetry-row.js'

const ROWS: Readonly<Record<string, Row>> = {
  ...httpRows,
  telemetry,
  ...operationRows,
  files,
  ...modelRows,
  ...queueRows,
  ...protocolRows,
  ...bootRows,
  restart: redisRestart,
  memory: steadyMemory,
}

function checkMachine(): void {
  const missing = ['wrk', 'taskset', 'redis-server'].filter(
    (tool) => spawnSync(tool, ['--version']).error,
  )
  if (missing.length > 0) throw new Error(`The benchmark needs Linux with ${missing.join(', ')}`)
  if (availableParallelism() < 2) throw new Error('The benchmark needs two cores')
}

async function main(): Promise<void> {
  const { rows, rounds, nodeMajors } = readOptions(Object.keys(ROWS))
  checkMachine()
  const runtimes = nodeMajors.map(findRuntime)
  execFileSync('taskset', ['-a', '-p', '-c', CORES.load, String(process.pid)])
  const machine = `${cpus().length} × ${cpus()[0]?.model}, ${figure(totalmem() / 2 ** 30)} GiB`
  console.log(`${machine}. Medians of ${rounds} rounds, with quartiles in brackets.`)
  for (const name of rows) {
    for (const node of runtimes) {
      const row = ROWS[name]!
      console.log(`\n### ${row.title}, Node ${node.version}\n`)
      console.log(markdown(await row.measure({ node, rounds })))
    }
  }
}

// Exiting is what ends the child processes and removes the scratch files.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1))

await main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error)
  process.exit(1)
})
