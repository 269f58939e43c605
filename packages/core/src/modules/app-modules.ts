import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { join, relative, resolve, sep } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { messageOf, TenonError, type AppPaths } from '@tenonjs/contracts'
import { describeValue } from '@tenonjs/support'
import { trackEnv } from '../environment/current-app.js'

export type Module = Readonly<Record<string, unknown>>

const SCRIPT = /\.[cm]?js$/
const TYPESCRIPT = /(?<!\.d)\.[cm]?ts$/
const TEST = /\.(test|spec)\.[cm]?[jt]s$/

/** Node caches modules forever. This records each config file's inputs, to tell when to reload. */
const evaluated = new Map<string, { url: string; modified: number; sameEnv: () => boolean }>()
let reloads = 0

/** Finds out where an app's code loads from. */
export function resolvePaths(basePath: string | URL): AppPaths {
  const given = String(basePath).startsWith('file:') ? fileURLToPath(basePath) : basePath
  if (typeof given !== 'string' || !statSync(given, { throwIfNoEntry: false })?.isDirectory()) {
    const what = typeof given === 'string' ? resolve(given) : describeValue(given)
    throw new TenonError('TENON_APP_NOT_FOUND', `the app's folder does not exist: ${what}`, {
      hint: "Give the folder that holds the app's package.json.",
    })
  }
  const base = realpathSync(given)
  const has = (path: string): boolean => existsSync(join(base, path))
  // A deployment may ship the output without the sources or their tsconfig.json.
  const outputOnly =
    ['app', 'config'].some((name) => has(`dist/${name}`)) && !has('app') && !has('config')
  const compiled = has('tsconfig.json') || outputOnly
  return { base, code: compiled ? join(base, 'dist') : base, compiled }
}

/** Finds and imports an app's own files. */
export class AppModules {
  readonly #paths: AppPaths

  constructor(paths: AppPaths) {
    this.#paths = paths
  }

  /** The absolute path that a source path is loaded from, which is under dist/ if compiled. */
  resolve(path: string): string {
    return join(this.#paths.code, path)
  }

  /** A loaded file's source path, from the app's folder: `app/user.ts` for `dist/app/user.js`. */
  name(file: string): string {
    const { base, code, compiled } = this.#paths
    const inCode = file.startsWith(code + sep)
    const name = relative(inCode ? code : base, file).replaceAll(sep, '/')
    const isSource = !inCode || !compiled || existsSync(join(base, name))
    return isSource ? name : name.replace(/\.([cm]?)js$/, '.$1ts')
  }

  /** The file for a path such as `config/routes`, with or without its extension. */
  find(path: string): string | undefined {
    const stem = this.resolve(path.replace(/\.[cm]?[jt]s$/, ''))
    const file = ['.js', '.mjs', '.cjs'].map((ending) => stem + ending).find((f) => existsSync(f))
    if (!file && existsSync(`${stem}.ts`)) throw this.#notCompiled(`${stem}.ts`)
    return file
  }

  /** The modules under a folder, or the one file given, without tests. */
  list(path: string, also?: RegExp): string[] {
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile()
    const files = (isFile ? [path] : listFiles(path)).filter((file) => !TEST.test(file))
    const uncompiled = files.find(
      (file) => TYPESCRIPT.test(file) && !existsSync(file.replace(/ts$/, 'js')),
    )
    if (uncompiled) throw this.#notCompiled(uncompiled)
    return files.filter((file) => SCRIPT.test(file) || also?.test(file))
  }

  import(file: string): Promise<Module> {
    return this.#load(file, pathToFileURL(file).href)
  }

  /** Imports a config file, anew if it or a variable that it read has changed since last time. */
  async importCurrent(file: string): Promise<Module> {
    const modified = statSync(file).mtimeMs
    const last = evaluated.get(file)
    if (last?.modified === modified && last.sameEnv()) return this.#load(file, last.url)
    const url = pathToFileURL(file).href + (last ? `?reload=${++reloads}` : '')
    return trackEnv((sameEnv) => {
      evaluated.set(file, { url, modified, sameEnv })
      return this.#load(file, url)
    })
  }

  async #load(file: string, url: string): Promise<Module> {
    try {
      const module = (await import(url)) as Module
      // CommonJS output of a compiler keeps its exports one level down.
      return (module.default as Module | undefined)?.__esModule
        ? (module.default as Module)
        : module
    } catch (cause) {
      throw new TenonError('TENON_LOAD_FAILED', `cannot load ${this.name(file)}`, {
        details: [messageOf(cause)],
        hint: this.#loadHint(file, messageOf(cause)),
        cause,
      })
    }
  }

  #loadHint(file: string, message: string): string {
    const early = /^Cannot access '(\w+)' before initialization/.exec(message)?.[1]
    if (early)
      return `If two files import each other, name the class lazily: @Inject(() => ${early}).`
    // UTF-16 has a zero byte in every ASCII character, and source text has none otherwise.
    const utf16 = [file, join(this.#paths.base, 'package.json')].find(
      (one) => existsSync(one) && readFileSync(one).subarray(0, 4).includes(0),
    )
    if (utf16) return `${this.name(utf16)} is UTF-16, which Node cannot load. Save it as UTF-8.`
    return 'Correct that file, or the one that it imports.'
  }

  #notCompiled(file: string): TenonError {
    return new TenonError(
      'TENON_NOT_BUILT',
      `${this.name(file)} is TypeScript that is not compiled`,
      {
        hint: 'Add a tsconfig.json to the app, or write the file as JavaScript.',
      },
    )
  }
}

/** The files under a folder, by name. Leaves out dot files and node_modules; follows links once. */
export function listFiles(folder: string, visited = new Set<string>()): string[] {
  if (!existsSync(folder)) return []
  const real = realpathSync(folder)
  if (visited.has(real)) return []
  visited.add(real)
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name)
      const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry
      if (target?.isDirectory()) return listFiles(path, visited)
      return target?.isFile() ? [path] : []
    })
}
