// Builds the package in the current folder, then removes output whose source is gone.
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const tsc = fileURLToPath(new URL('../node_modules/typescript/bin/tsc', import.meta.url))
const { status } = spawnSync(process.execPath, [tsc], { stdio: 'inherit' })

for (const file of existsSync('dist') ? readdirSync('dist', { recursive: true }) : []) {
  const source = join('src', String(file).replace(/\.(d\.ts|js)$/, '.ts'))
  if (!existsSync(source)) rmSync(join('dist', String(file)), { recursive: true, force: true })
}

process.exitCode = status ?? 1
