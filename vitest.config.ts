import { defineConfig } from 'vitest/config'

export default defineConfig({
  oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } },
  test: {
    include: ['{packages,internal}/*/test/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 120_000,
    server: {
      // Node loads built packages and apps itself, so tests and apps hold the same classes.
      deps: { external: [/\/dist\//, /\/tenon-test-[^/]+\//] },
    },
  },
})
