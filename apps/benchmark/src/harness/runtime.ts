import { execFileSync } from 'node:child_process'
import { tmpdir } from 'node:os'

export interface Runtime {
  readonly path: string
  readonly version: string
  readonly major: number
}

/** This Node if it has the wanted major version, else the one from the npm package `node`. */
export function findRuntime(major: number): Runtime {
  if (parseInt(process.versions.node) === major) {
    return { path: process.execPath, version: process.version, major }
  }
  const print = 'JSON.stringify({ path: process.execPath, version: process.version })'
  const found = execFileSync('npx', ['--yes', `node@${major}`, '--print', print], {
    cwd: tmpdir(),
    encoding: 'utf8',
  })
  return { ...(JSON.parse(found) as Omit<Runtime, 'major'>), major }
}
