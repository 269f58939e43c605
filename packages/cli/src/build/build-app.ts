import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import { TenonError, type AppPaths } from '@tenonjs/contracts'
import { resolvePaths } from '@tenonjs/core/internal'
import { hasTypeScript, withCompiler } from './compiler.js'
import { fingerprint, isCopied, sourceFiles } from './source-files.js'

const STAMP = '.tenon-build'
/** Raise this when the same sources compile to different output, so that apps are rebuilt. */
const BUILD_VERSION = 2
const WORK_PREFIX = '.tenon-build-'
const ABANDONED_MS = 60 * 60_000

const stampOf = (paths: AppPaths, files: readonly string[]): string =>
  `${BUILD_VERSION} ${fingerprint(paths.base, files)}\n`

/** Brings a TypeScript app's `dist/` up to date, as every `tenon` command does first. */
export async function build(basePath: string | URL): Promise<void> {
  await buildIfStale(resolvePaths(basePath))
}

/** Does nothing where TypeScript is not installed, which is how production runs. */
export async function buildIfStale(paths: AppPaths): Promise<void> {
  if (!existsSync(join(paths.base, 'tsconfig.json'))) return
  if (!hasTypeScript(paths.base) && existsSync(paths.code)) return
  const stamp = join(paths.code, STAMP)
  const fresh =
    existsSync(stamp) && readFileSync(stamp, 'utf8') === stampOf(paths, sourceFiles(paths))
  if (!fresh) await buildApp(paths)
}

/** Compiles beside `dist/` and then moves the result in, so that a failure leaves it as it was. */
export async function buildApp(paths: AppPaths): Promise<void> {
  removeAbandoned(paths.base)
  const files = sourceFiles(paths)
  const stamp = stampOf(paths, files)
  const { emit } = await import('./emit.js')
  const outputs = await withCompiler(paths.base, (compiler) => emit(compiler, paths))
  const work = mkdtempSync(join(paths.base, WORK_PREFIX))
  try {
    for (const [path, text] of outputs) {
      // Only a `declarationDir` leads outside dist/.
      const inDist = relative(paths.code, path)
      const target = inDist.startsWith('..') ? path : join(work, inDist)
      mkdirSync(dirname(target), { recursive: true })
      writeFileSync(target, text)
    }
    assertIncluded(work, files)
    for (const file of files.filter(isCopied)) {
      cpSync(join(paths.base, file), join(work, file), { force: false, dereference: true })
    }
    moveInto(paths.code, work)
    writeFileSync(join(paths.code, STAMP), stamp)
  } finally {
    rmSync(work, { recursive: true, force: true })
  }
}

/** The app would otherwise boot without that folder's settings or classes, and say nothing. */
function assertIncluded(work: string, files: readonly string[]): void {
  const compiled = files.filter((file) => /(?<!\.(d|test|spec))\.[cm]?ts$/.test(file))
  for (const folder of ['app', 'config']) {
    if (existsSync(join(work, folder)) || !compiled.some((file) => file.startsWith(folder + sep)))
      continue
    throw new TenonError('TENON_BUILD_FAILED', `tsconfig.json leaves out ${folder}/`, {
      hint: `Add "${folder}" to its "include" list.`,
    })
  }
}

/** File by file, so that a running app never finds `dist/` missing or a file half written. */
function moveInto(dist: string, work: string): void {
  const list = (folder: string): string[] =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
  mkdirSync(dist, { recursive: true })
  const built = new Set(list(work))
  for (const entry of list(dist)) {
    if (!built.has(entry)) rmSync(join(dist, entry), { recursive: true, force: true })
  }
  for (const entry of built) {
    if (statSync(join(work, entry)).isDirectory()) continue
    mkdirSync(dirname(join(dist, entry)), { recursive: true })
    renameSync(join(work, entry), join(dist, entry))
  }
}

/** Removes the work folders of builds that were interrupted. */
function removeAbandoned(base: string): void {
  for (const name of readdirSync(base).filter((entry) => entry.startsWith(WORK_PREFIX))) {
    const modified = statSync(join(base, name), { throwIfNoEntry: false })?.mtimeMs ?? 0
    if (Date.now() - modified > ABANDONED_MS)
      rmSync(join(base, name), { recursive: true, force: true })
  }
}
