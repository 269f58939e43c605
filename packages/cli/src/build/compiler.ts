import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { TenonError } from '@tenonjs/contracts'
import { resolvePaths } from '@tenonjs/core/internal'
import { withDeadline } from '@tenonjs/support'
import type * as Ast from 'typescript/ast'
import type * as TypeScript from 'typescript/async'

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
  try {
    return await withDeadline(
      run(),
      LIMIT_MS,
      () =>
        new TenonError(
          'TENON_BUILD_FAILED',
          'the compiler was stopped, or ran for over 10 minutes',
        ),
    )
  } finally {
    await api.close()
  }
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
