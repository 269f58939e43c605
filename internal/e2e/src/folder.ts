import type { SpawnOptions } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { inject, onTestFinished, vi } from 'vitest'
import { run, start, type Running } from './shell.js'

type Env = Readonly<Record<string, string>>

export interface Served extends Running {
  get(path: string): Promise<string>
}

/** A folder outside the checkout, in which commands run as a user's would. */
export class Folder {
  readonly path: string
  readonly #env: Env

  /** `path` is taken from the run's temporary folder. */
  constructor(path: string, env: Env = {}) {
    this.path = join(inject('work'), path)
    this.#env = { ...inject('userEnv'), ...env }
    mkdirSync(this.path, { recursive: true })
  }

  has(file: string): boolean {
    return existsSync(join(this.path, file))
  }

  read(file: string): string {
    return readFileSync(join(this.path, file), 'utf8')
  }

  write(file: string, content: string | object): void {
    mkdirSync(dirname(join(this.path, file)), { recursive: true })
    writeFileSync(
      join(this.path, file),
      typeof content === 'string' ? content : JSON.stringify(content),
    )
  }

  run(command: string, env: Env = {}): Promise<string> {
    return run(command, { cwd: this.path, env: { ...this.#env, ...env } })
  }

  /** Starts an app on a free loopback port, until the end of the test. */
  async serve(command: string, options: SpawnOptions = {}): Promise<Served> {
    const env = { ...this.#env, ...options.env, HOST: '127.0.0.1', PORT: '0' }
    const running = start(command, { ...options, cwd: this.path, env })
    onTestFinished(() => running.kill())
    const address = (): string | undefined =>
      /http:\/\/127\.0\.0\.1:\d+/.exec(running.output())?.[0]
    await vi.waitUntil(() => address() ?? running.child.exitCode !== null, 120_000)
    const url = address()
    if (!url) throw new Error(`\`${command}\` ended:\n${running.output()}`)
    return { ...running, get: async (path) => (await fetch(url + path)).text() }
  }
}
