import { markAbstract } from './source-facts.js'

export interface ProcessInfo {
  readonly name: string
  /** How many copies run. */
  readonly count: number
}

/** The background processes that `tenon start` supervises. `@tenonjs/process` binds it. */
export abstract class ProcessRunner {
  abstract list(): ProcessInfo[]
  /** Runs one copy's work in this process, until it ends by itself or obeys `signal`. */
  abstract run(name: string, options?: { index?: number; signal?: AbortSignal }): Promise<void>
}

markAbstract(ProcessRunner)
