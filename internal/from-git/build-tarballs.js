import { exec } from 'node:child_process'
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, delimiter, join } from 'node:path'
import { promisify } from 'node:util'

const STEP_LIMIT_MS = 15 * 60_000
const LEFT_OUT = ['node_modules', 'dist', '.turbo']

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'))
const writeJson = (file, value) => writeFileSync(file, JSON.stringify(value))

/**
 * Builds and packs every package in the empty folder `work`, and returns a folder that holds the
 * tarballs, with create-tenon installed from its own.
 */
export async function buildTarballs(source, work) {
  const root = readJson(join(source, 'package.json'))
  const repo = join(work, 'repo')
  const tarballs = join(repo, 'tarballs')
  copyWorkspace(source, repo, root.devDependencies)
  writeJson(join(work, 'package.json'), { private: true })

  const PATH = [join(work, 'node_modules/.bin'), process.env.PATH].join(delimiter)
  const env = { ...process.env, PATH, npm_config_audit: 'false', npm_config_fund: 'false' }
  const run = (command, cwd) =>
    promisify(exec)(command, { cwd, env, timeout: STEP_LIMIT_MS, maxBuffer: 2 ** 26 })

  console.log('Building Tenon from source. This can take a minute.')
  await step('[1/3] Fetching the build tools', async () => {
    await run(`npm install --ignore-scripts ${root.packageManager}`, work)
    await run('pnpm install --prod=false --no-frozen-lockfile --ignore-scripts', repo)
  })
  await step('[2/3] Compiling the packages', () => run('pnpm --recursive run build', repo))
  await step('[3/3] Packing them', async () => {
    await run('node internal/pack.js', repo)
    const creator = readdirSync(tarballs).find((file) => file.startsWith('create-tenon-'))
    writeJson(join(tarballs, 'package.json'), {
      dependencies: { 'create-tenon': `file:${creator}` },
    })
    await run('npm install --ignore-scripts', tarballs)
  })
  return tarballs
}

/** A copy, because under a node_modules folder, where npm puts the clone, tools skip the sources. */
function copyWorkspace(source, repo, tools) {
  const filter = (path) => !LEFT_OUT.includes(basename(path))
  for (const path of ['packages', 'apps/skeleton', 'docs', 'internal', 'LICENSE']) {
    cpSync(join(source, path), join(repo, path), { recursive: true, filter })
  }
  const needed = ['typescript', 'rolldown', '@types/node']
  const devDependencies = Object.fromEntries(needed.map((name) => [name, tools[name]]))
  writeJson(join(repo, 'package.json'), { private: true, type: 'module', devDependencies })
  writeJson(join(repo, 'pnpm-workspace.yaml'), {
    packages: ['packages/*', 'internal/test-support'],
  })
  // npm drops the lockfile from the clone, so a library's newer types must not stop the build.
  const tsconfig = readJson(join(source, 'tsconfig.base.json'))
  tsconfig.compilerOptions.noCheck = true
  writeJson(join(repo, 'tsconfig.base.json'), tsconfig)
}

async function step(title, work) {
  const started = Date.now()
  process.stdout.write(`${title}...`)
  const ticker = setInterval(() => process.stdout.write('.'), 2000)
  try {
    await work()
    console.log(` ${Math.round((Date.now() - started) / 1000)}s`)
  } catch (cause) {
    throw new Error(`\nTenon could not be built. ${cause.message}\n${cause.stdout ?? ''}`, {
      cause,
    })
  } finally {
    clearInterval(ticker)
  }
}
