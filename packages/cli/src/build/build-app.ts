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
import { findPackage, resolvePaths } from '@tenonjs/core/internal'
import { runBuildSteps } from './build-steps.js'
import { filesRead, hasTypeScript, withCompiler } from './compiler.js'
import {
  assetFiles,
  dependencyNames,
  fingerprint,
  isCopied,
  readPackageJson,
  sourceFiles,
} from './source-files.js'

const STAMP_FILE = '.tenon-build'
/** Raise this when the same sources compile to different output, so that apps are rebuilt. */
const BUILD_VERSION = 2
const WORK_PREFIX = '.tenon-build-'
const ABANDONED_MS = 60 * 60_000

/** What `dist/` was built from. */
interface Stamp {
  readonly version: number
  /** The fingerprint of the sources, the assets and the dependencies' manifests. */
  readonly sources: string
  /** The other files that the compiler read, such as a linked package's declarations. */
  readonly inputs: readonly string[]
  /** Their fingerprint. Absent if one of them changed during the build. */
  readonly inputsHash: string | undefined
}

/** Brings a TypeScript app's `dist/` up to date, as every `tenon` command does first. */
export async function build(basePath: string | URL): Promise<void> {
  await buildIfStale(resolvePaths(basePath))
}

/** Does nothing where TypeScript is not installed, which is how production runs. */
export async function buildIfStale(paths: AppPaths): Promise<void> {
  assertReadableManifest(paths.base)
  if (!existsSync(join(paths.base, 'tsconfig.json'))) return
  if (!hasTypeScript(paths.base) && existsSync(paths.code)) return
  const stamp = readStamp(paths)
  const fresh =
    stamp?.sources === hashSources(paths, sourceFiles(paths)) &&
    stamp.inputsHash === fingerprint(paths.base, stamp.inputs)
  if (!fresh) await buildApp(paths)
}

/** Compiles beside `dist/` and then moves the result in, so that a failure leaves it as it was. */
export async function buildApp(paths: AppPaths): Promise<void> {
  const { base, code } = paths
  assertReadableManifest(base)
  removeAbandoned(base)
  const startedAt = Date.now()
  const files = sourceFiles(paths)
  const sources = hashSources(paths, files)
  const copied = [...new Set([...files.filter(isCopied), ...assetFiles(base)])]
  const { emit } = await import('./emit.js')
  const { outputs, read } = await withCompiler(base, async (compiler) => {
    const emitted = await emit(compiler, paths, copied)
    const steps = await runBuildSteps(compiler, paths, emitted, copied)
    return { outputs: emitted, read: [...(await filesRead(compiler, base)), ...steps] }
  }).catch((error: unknown) => {
    // The compiler's own report on such a file is a flood of syntax errors.
    const unreadable = files.find((file) => isUnmarkedUtf16(readFileSync(join(base, file))))
    throw unreadable ? wrongEncoding(unreadable) : error
  })

  const work = mkdtempSync(join(base, WORK_PREFIX))
  try {
    for (const [path, text] of outputs) {
      // Only a `declarationDir` leads outside dist/.
      const inDist = relative(code, path)
      const target = inDist.startsWith('..') ? path : join(work, inDist)
      mkdirSync(dirname(target), { recursive: true })
      writeFileSync(target, text)
    }
    assertIncluded(work, files)
    for (const file of copied) {
      cpSync(join(base, file), join(work, file), { force: false, dereference: true })
    }
    moveInto(code, work)
  } finally {
    rmSync(work, { recursive: true, force: true })
  }

  const own = new Set(files)
  const inputs = read.map((file) => relative(base, file)).filter((file) => !own.has(file))
  const hash = fingerprint(base, inputs)
  const changed = inputs
    .map((file) => modifiedAt(join(base, file)))
    .some((time) => time > startedAt && time <= Date.now())
  const stamp: Stamp = {
    version: BUILD_VERSION,
    sources,
    inputs,
    inputsHash: changed ? undefined : hash,
  }
  writeFileSync(join(code, STAMP_FILE), JSON.stringify(stamp))
}

/** The stamp of the last build, unless it is missing or from another version of the build. */
export function readStamp(paths: AppPaths): Stamp | undefined {
  try {
    const stamp = JSON.parse(readFileSync(join(paths.code, STAMP_FILE), 'utf8')) as Stamp
    return stamp.version === BUILD_VERSION ? stamp : undefined
  } catch {
    return undefined
  }
}

/** An upgraded dependency may change a type, so its manifest counts as a source. */
function hashSources({ base }: AppPaths, files: readonly string[]): string {
  const manifests = dependencyNames(readPackageJson(base)).flatMap((name) => {
    const folder = findPackage(name, base)
    return folder ? relative(base, join(folder, 'package.json')) : []
  })
  return fingerprint(base, [...files, ...assetFiles(base), ...manifests])
}

/** Node and TypeScript read a package.json only as UTF-8, and neither says so. */
function assertReadableManifest(base: string): void {
  const file = join(base, 'package.json')
  if (!existsSync(file)) return
  readPackageJson(base)
  if (readFileSync(file).includes(0)) throw wrongEncoding('package.json')
}

function isUnmarkedUtf16(bytes: Uint8Array): boolean {
  return bytes[0] === 0 || bytes[1] === 0
}

function wrongEncoding(file: string): TenonError {
  return new TenonError('TENON_INVALID_ENCODING', `cannot read ${file}: it is saved as UTF-16`, {
    hint: 'Save the file as UTF-8.',
  })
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
    if (Date.now() - modifiedAt(join(base, name)) > ABANDONED_MS)
      rmSync(join(base, name), { recursive: true, force: true })
  }
}

function modifiedAt(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0
}
