import { defineConfig } from 'vitest/config'

const LIMIT_MS = 5 * 60_000

// Slow tests of built packages against heavy servers, or under kills. They need no registry.
export default defineConfig({
  oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } },
  test: {
    maxWorkers: 2,
    testTimeout: LIMIT_MS,
    hookTimeout: LIMIT_MS,
    server: { deps: { external: [/\/dist\//, /\/tenon-test-[^/]+\//] } },
  },
})
