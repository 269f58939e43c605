// Builds the package in the current folder: a declaration for each source, and the code bundled.
import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, normalize } from 'node:path'
import { fileURLToPath } from 'node:url'
import { bundle } from './bundle.js'

/** Files that are run by their path, so that no manifest names them. */
const SCRIPTS = ['main.js', 'vitest-setup.js']

function entriesIn(compiled) {
  const { exports, tenon } = JSON.parse(fs.readFileSync('package.json', 'utf8'))
  const inDist = (path) => path.replace('./dist/', '')
  const named = [tenon?.config, tenon?.build].filter(Boolean).map(inDist)
  return {
    exported: Object.values(exports).map((entry) => inDist(entry.default)),
    others: [...named, ...SCRIPTS.filter((file) => fs.existsSync(join(compiled, file)))],
  }
}

function writeDist(chunks) {
  for (const { fileName, code } of chunks) {
    fs.mkdirSync(dirname(join('dist', fileName)), { recursive: true })
    fs.writeFileSync(join('dist', fileName), code)
  }
  const written = new Set(chunks.map(({ fileName }) => normalize(fileName)))
  for (const file of fs.readdirSync('dist', { recursive: true })) {
    const source = join('src', file.replace(/\.d\.ts$/, '.ts'))
    if (written.has(file) || fs.existsSync(source)) continue
    fs.rmSync(join('dist', file), { recursive: true, force: true })
  }
}

const tsc = fileURLToPath(new URL('../node_modules/typescript/bin/tsc', import.meta.url))
const compiled = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tenon-package-')))
try {
  const args = [tsc, '--outDir', compiled, '--declarationDir', 'dist']
  process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1
  writeDist(await bundle(compiled, entriesIn(compiled)))
} finally {
  fs.rmSync(compiled, { recursive: true, force: true })
}
