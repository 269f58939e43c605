import { createRequire } from 'node:module'
import { dirname, isAbsolute, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { TenonError } from '@tenonjs/contracts'
import { resolvePaths } from '@tenonjs/core/internal'
import { withDeadline } from '@tenonjs/support'
import type * as Ast from 'typescript/ast'
import type * as TypeScript from 'typescript/async'
import { isInstalledCopy } from './source-files.js'

const LIMIT_MS = 10 * 60_000

/** An app, loaded into the app's own copy of TypeScript. */
export interface Compiler {
  /** The module `typescript/async`, for flags such as `TypeFlags`. */
  readonly ts: typeof TypeScript
  /** The module `typescript/ast`, for guards such as `isClassDeclaration`. */
  readonly ast: typeof Ast
  readonly api: TypeScript.API
  readonly program: TypeScript.Program
  readonly checker: TypeScript.Checker
}

/**
 * Loads an app as `tenon build` does, for questions to the type checker. The compiler stops when
 * `use` settles, or after 10 minutes. It reports no type errors, and writes nothing.
 */
export async function withCompiler<T>(
  basePath: string | URL,
  use: (compiler: Compiler) => T | Promise<T>,
): Promise<T> {
  const { base, code } = resolvePaths(basePath)
  const [ts, ast] = await importTypeScript(base)
  const api = new ts.API({ cwd: base })
  const run = async (): Promise<T> => {
    const config = await api.parseConfigFile(join(base, 'tsconfig.json'))
    const program = await api.createProgram(
      config.fileNames,
      { ...config.options, rootDir: base, outDir: code, noEmit: false },
      { projectReferences: config.projectReferences, configFileParsingDiagnostics: config.errors },
    )
    return use({ ts, ast, api, program, checker: program.getProject().checker })
  }
  const timedOut = (): TenonError =>
    new TenonError('TENON_BUILD_FAILED', 'the compiler was stopped, or ran for over 10 minutes')
  try {
    return await withDeadline(run(), LIMIT_MS, timedOut)
  } finally {
    await api.close()
  }
}

/** The files that the compiler read, apart from the code of installed packages. */
export async function filesRead({ api, program }: Compiler, base: string): Promise<string[]> {
  const configs = new Set([join(base, 'tsconfig.json')])
  for (const file of configs) {
    const config = (await api.readConfigFile(file)).config as { extends?: unknown } | undefined
    for (const name of [config?.extends].flat().filter((one) => typeof one === 'string')) {
      const parent = [name, `${name}/tsconfig.json`]
        .map((candidate) => resolveFrom(dirname(file), candidate))
        .find((found) => found?.endsWith('.json'))
      if (parent) configs.add(parent)
    }
  }
  const sources = await program.getSourceFileNames()
  return [...configs, ...sources.filter((file) => isAbsolute(file) && !isInstalledCopy(file))]
}

export function hasTypeScript(base: string): boolean {
  return resolveFrom(base, 'typescript/package.json') !== undefined
}

async function importTypeScript(base: string): Promise<[typeof TypeScript, typeof Ast]> {
  const load = (name: string): Promise<never> => {
    const file = resolveFrom(base, name)
    if (file) return import(pathToFileURL(file).href) as Promise<never>
    const problem = hasTypeScript(base) ? 'is older than 7.1' : 'is not installed'
    throw new TenonError('TENON_BUILD_FAILED', `cannot build the app: TypeScript ${problem}`, {
      hint: 'Run `npm install --save-dev typescript@7`, or deploy dist/ without TypeScript.',
    })
  }
  return Promise.all([load('typescript/async'), load('typescript/ast')])
}

function resolveFrom(base: string, name: string): string | undefined {
  try {
    return createRequire(join(base, 'package.json')).resolve(name)
  } catch {
    return undefined
  }
}
