import { existsSync } from 'node:fs'
import { TenonError, type Class, type ScannedClass } from '@tenonjs/contracts'
import { isClass } from '@tenonjs/support'
import { resolveLocation } from '../config/config-layer.js'
import type { ConfigRepository } from '../config/config-repository.js'
import type { AppModules } from './app-modules.js'

export const DEFAULT_SCAN_PATH = 'app'

/** Imports every module under `annotations.scan.paths` and collects the classes they export. */
export async function scanClasses(
  config: ConfigRepository,
  modules: AppModules,
): Promise<ScannedClass[]> {
  const found = new Map<Class<object>, string>()
  for (const { item, layer } of config.entries<string | URL>('annotations.scan.paths')) {
    const isDefault = item === DEFAULT_SCAN_PATH && layer.source === '@tenonjs/core'
    const path = isDefault ? modules.resolve(item) : resolveLocation(item, layer.root)
    if (!isDefault && !existsSync(path)) {
      throw new TenonError('TENON_INVALID_CONFIG', `the scan path ${path} does not exist`, {
        details: [`Set by ${layer.source}, in annotations.scan.paths.`],
      })
    }
    // One at a time, so that files which import each other always run in the same order.
    for (const file of modules.list(path)) {
      const isIndex = /[\\/]index\.[cm]?js$/.test(file)
      for (const value of Object.values(await modules.import(file))) {
        if (!isClass(value)) continue
        // A class belongs to its own file rather than to an index that exports it again.
        const replaces = !isIndex && /(^|\/)index\.\w+$/.test(found.get(value) ?? '')
        if (!found.has(value) || replaces) found.set(value, modules.name(file))
      }
    }
  }
  return [...found].map(([target, file]) => ({ target, file }))
}
