import { existsSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { dirname, join, relative, sep } from 'node:path'
import type { AppPaths } from '@tenonjs/contracts'
import { wildcard } from '@tenonjs/support'
import type { Compiler } from './compiler.js'
import { dependencyNames, readPackageJson } from './source-files.js'

const RELATIVE = /^\.\.?(\/|$)/
const PACKAGE_NAME = /^(@[^/]+\/)?[^/]*/

/**
 * Gives the relative path that a specifier must become for Node to find it from `dist/`, or
 * `undefined` if it can stay.
 * @param source The importing file, before it was compiled.
 */
export type RewriteImport = (
  specifier: string,
  source: string,
  syntax: 'import' | 'require',
) => Promise<string | undefined>

/**
 * The compiler resolves `paths`, `imports` and paths with no extension, but emits them as written.
 * @param built The absolute path of every file that `dist/` will hold.
 */
export async function importRewriter(
  { ts, api, program }: Compiler,
  { base, code }: AppPaths,
  built: ReadonlySet<string>,
): Promise<RewriteImport> {
  const options = program.getCompilerOptions()
  const resolver = await api.createModuleResolver({ ...options, allowJs: true })
  const manifest = readPackageJson(base)
  const dependencies = new Set(dependencyNames(manifest))
  const aliases = Object.keys(options.paths ?? {}).map((pattern) => wildcard(pattern))
  // Node resolves these entries of `imports` itself, and so their conditions apply at run time.
  const intoDist = Object.entries(manifest.imports ?? {})
    .filter(([, target]) => JSON.stringify(target).includes('"./dist/'))
    .map(([pattern]) => wildcard(pattern))

  const needsRewrite = (specifier: string): boolean => {
    if (RELATIVE.test(specifier)) return !/\.([cm]?js|json)$/.test(specifier)
    if (specifier.startsWith('#')) return !intoDist.some((matches) => matches(specifier))
    if (isBuiltin(specifier) || dependencies.has(PACKAGE_NAME.exec(specifier)![0])) return false
    return aliases.some((matches) => matches(specifier))
  }

  return async (specifier, source, syntax) => {
    if (!needsRewrite(specifier)) return undefined
    const mode = syntax === 'require' ? ts.ModuleKind.CommonJS : ts.ModuleKind.ESNext
    const { resolvedModule } = await resolver.resolveModuleName(specifier, dirname(source), mode)
    if (!resolvedModule || resolvedModule.isExternalLibraryImport) return undefined

    const script = resolvedModule.resolvedFileName.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js')
    const inDist = (file: string): string => join(code, relative(base, file))
    // An alias may also name JavaScript that is not built with the app, and loads where it lies.
    const inPlace = !specifier.startsWith('#') && existsSync(script)
    const target = built.has(inDist(script)) ? inDist(script) : inPlace ? script : undefined
    if (!target) return undefined
    const path = relative(dirname(inDist(source)), target).replaceAll(sep, '/')
    return RELATIVE.test(path) ? path : `./${path}`
  }
}
