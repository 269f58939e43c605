import { build } from '@tenonjs/cli'
import type { TestProject } from 'vitest/node'

/** Builds the app once, before vitest starts the workers that would each find it stale. */
export async function setup(project: TestProject): Promise<void> {
  await build(project.config.root)
  // A compile error then fails the tests, through createTestApp, rather than ending watch mode.
  project.onTestsRerun(() =>
    build(project.config.root).catch((error: Error) => project.vitest.logger.error(error.message)),
  )
}
