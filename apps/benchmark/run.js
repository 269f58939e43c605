// Installs the peers, links the built packages, builds the app and the benchmark, and runs it.
import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { join } from 'node:path'

const here = import.meta.dirname
const repo = join(here, '../..')
const modules = join(here, 'node_modules')

function run(command, ...args) {
  // Standard output is kept for the report.
  const { status, error } = spawnSync(command, args, { cwd: here, stdio: ['ignore', 2, 2] })
  if (error) throw error
  if (status !== 0) process.exit(status ?? 1)
}

function installPeers() {
  const wanted = fs.readFileSync(join(here, 'package-lock.json'), 'utf8')
  const stamp = join(modules, '.installed-lock')
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === wanted) return
  run('npm', 'ci', '--ignore-scripts', '--loglevel=error')
  fs.writeFileSync(stamp, wanted)
}

function linkTenon() {
  fs.symlinkSync(join(repo, 'packages'), join(modules, '@tenonjs'))
}

// Out of npm's way first, since it leads into the sources.
fs.rmSync(join(modules, '@tenonjs'), { force: true })
installPeers()
linkTenon()
for (const app of ['tenon-app', 'database-app']) {
  run(process.execPath, join(repo, 'packages/cli/bin/tenon.js'), '--cwd', app, 'build')
}
fs.rmSync(join(here, 'dist'), { recursive: true, force: true })
run(process.execPath, join(repo, 'node_modules/typescript/bin/tsc'))
await import('./dist/main.js')
