import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { inBenchmark, tenon } from '../harness/paths.js'
import { scratchFolder } from '../harness/scratch-folder.js'

const SCOPE = '@tenonjs/'
const SKELETON_PARTS = ['app', 'config', 'public', 'views', 'package.json', 'tsconfig.json']

function manifestOf(folder: string): { dependencies?: object; files?: string[] } {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as object
}

const dependenciesOf = (folder: string): string[] =>
  Object.keys(manifestOf(folder).dependencies ?? {})

/** Copies a Tenon package with its dependencies alone. */
function install(name: string, modules: string): void {
  const source = inBenchmark('node_modules', name)
  const target = join(modules, name)
  if (existsSync(target)) return
  for (const part of ['package.json', ...(manifestOf(source).files ?? [])]) {
    if (existsSync(join(source, part)))
      cpSync(join(source, part), join(target, part), { recursive: true })
  }
  for (const dependency of dependenciesOf(source)) {
    if (dependency.startsWith(SCOPE)) {
      install(dependency, modules)
      continue
    }
    const link = join(target, 'node_modules', dependency)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(realpathSync(join(source, 'node_modules', dependency)), link)
  }
}

/**
 * Builds a copy of the skeleton, laid out as a user's install is, and gives its folder. In the
 * workspace, packages link their optional peers for tests, so the skeleton boots those too.
 */
export function installedSkeleton(): string {
  const base = join(scratchFolder, 'skeleton')
  if (existsSync(base)) return base
  for (const part of SKELETON_PARTS) {
    cpSync(inBenchmark('../skeleton', part), join(base, part), { recursive: true })
  }
  for (const name of dependenciesOf(base)) install(name, join(base, 'node_modules'))
  // For the compiler and Node's types.
  symlinkSync(inBenchmark('../../node_modules'), join(scratchFolder, 'node_modules'))
  execFileSync(process.execPath, tenon(base, 'build'), { encoding: 'utf8' })
  return base
}
