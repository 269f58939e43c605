import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    // More than the cores of a small machine: most tests spend their time waiting for servers.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    projects: [
      {
        oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } },
        test: {
          name: 'packages',
          include: ['{packages,internal}/*/test/**/*.test.ts'],
          testTimeout: 60_000,
          hookTimeout: 120_000,
          // Node loads built packages and apps itself, so tests and apps hold the same classes.
          server: { deps: { external: [/\/dist\//, /\/tenon-test-[^/]+\//] } },
        },
      },
      'apps/{skeleton,realworld}/vitest.config.ts',
    ],
  },
})
