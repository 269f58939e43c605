import type { Table } from '../harness/report.js'
import type { Runtime } from '../harness/runtime.js'

export interface Run {
  readonly node: Runtime
  readonly rounds: number
}

export interface Row {
  readonly title: string
  measure(run: Run): Promise<Table>
}
