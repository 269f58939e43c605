import { join, resolve, sep } from 'node:path'
import { pathToFileURL } from 'node:url'
import { messageOf, TenonError, type AppPaths } from '@tenonjs/contracts'
import { discoverComponents } from '@tenonjs/core/internal'
import { describeValue } from '@tenonjs/support'
import type { Compiler } from './compiler.js'
import { readPackageJson } from './source-files.js'

/** What a component's build step is given, once the app has compiled without errors. */
export interface BuildContext extends Compiler {
  readonly paths: AppPaths
  /** Adds a file to `dist/`, by its path within that folder. Nothing is kept if the build fails. */
  readonly writeFile: (path: string, text: string) => void
}

/** The export `build` of the module that `tenon.build` names in a component's package.json. */
export type BuildStep = (context: BuildContext) => unknown

/**
 * Runs the build steps of the app's components, which add their files to `outputs`.
 * @param copied The files that will be copied to `dist/`, as paths within the app.
 * @returns the files that define the steps, since a change to one outdates the build.
 */
export async function runBuildSteps(
  compiler: Compiler,
  paths: AppPaths,
  outputs: Map<string, string>,
  copied: readonly string[],
): Promise<string[]> {
  const copies = new Set(copied.map((file) => join(paths.code, file)))
  const writeFile = (path: string, text: string): void => {
    const target = resolve(paths.code, path)
    if (!target.startsWith(paths.code + sep)) throw new Error(`${path} lies outside dist/.`)
    if (outputs.has(target) || copies.has(target)) throw new Error(`dist/ already has ${path}.`)
    if (typeof text !== 'string')
      throw new Error(`The text of ${path} is ${describeValue(text)}, and not a string.`)
    outputs.set(target, text)
  }

  const inputs: string[] = []
  for (const { name, root } of discoverComponents(paths.base).components) {
    const entry = readPackageJson(root).tenon?.build
    if (entry === undefined) continue
    try {
      if (typeof entry !== 'string')
        throw new Error(`"tenon.build" must be a path, but is ${describeValue(entry)}.`)
      const file = resolve(root, entry)
      const { build } = (await import(pathToFileURL(file).href)) as { build?: BuildStep }
      if (typeof build !== 'function') throw new Error(`${entry} exports no build function.`)
      await build({ ...compiler, paths, writeFile })
      inputs.push(join(root, 'package.json'), file)
    } catch (cause) {
      throw new TenonError('TENON_BUILD_FAILED', `the build step of ${name} failed`, {
        details: [messageOf(cause)],
        cause,
      })
    }
  }
  return inputs
}
