import { join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'

export const toolsFolder: string = join(repoRoot, 'internal/e2e/tools')

/** A program from `tools/`, which is installed only when these tests run. */
export const tool = (name: string): string => join(toolsFolder, 'node_modules/.bin', name)
