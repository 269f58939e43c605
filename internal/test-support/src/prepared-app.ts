import { cpSync } from 'node:fs'
import { afterAll, expect } from 'vitest'
import { emptyApp, tempApp, type Files, type TempApp, type TempAppOptions } from './temp-app.js'
import { runTenon } from './tenon-process.js'

/**
 * An app on which some `tenon` commands have run. They run once for the current file, and each
 * call of the result gives a test its own copy, with any further files.
 *
 * @example const shop = preparedApp(files, { packages }, ['queue:table', 'migrate'])
 */
export function preparedApp(
  files: Files,
  options: Omit<TempAppOptions, 'keep'>,
  commands: readonly string[],
): (more?: Files) => Promise<TempApp> {
  let original: TempApp | undefined
  let prepared: Promise<string> | undefined
  afterAll(() => original?.remove())

  async function prepare(): Promise<string> {
    original = tempApp(files, { ...options, keep: true })
    for (const command of commands)
      expect(await runTenon(original.path, [command])).toMatchObject({ code: 0, stderr: '' })
    return original.path
  }

  return async (more = {}) => {
    const source = await (prepared ??= prepare())
    const copy = emptyApp()
    cpSync(source, copy.path, { recursive: true, preserveTimestamps: true })
    copy.write(more)
    return copy
  }
}
