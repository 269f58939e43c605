import { createRequire } from 'node:module'
import { resolve } from 'node:path'

export const inBenchmark = (...path: string[]): string =>
  resolve(import.meta.dirname, '../..', ...path)

/** Node's arguments for `tenon <command>` in an app's folder. */
export function tenon(app: string, command = 'start'): string[] {
  const cli = createRequire(inBenchmark(app, 'package.json')).resolve('@tenonjs/cli')
  return [resolve(cli, '../../bin/tenon.js'), '--cwd', inBenchmark(app), command]
}

/** Node's arguments for a file of `peers/`. */
export const peer = (name: string, ...args: string[]): string[] => [
  inBenchmark('dist/peers', `${name}.js`),
  ...args,
]
