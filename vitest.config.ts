import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'

// pnpm sets this for the programs that it starts. With it, a package finds modules that it would
// not find in an app.
delete process.env.NODE_PATH
// Tests reach only their own servers, and loading these costs each process a tenth of a second.
delete process.env.NODE_EXTRA_CA_CERTS

const packages = {
  oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } },
  test: {
    name: 'packages',
    include: ['{packages,internal}/*/test/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 120_000,
    // Node loads built packages and apps itself, so tests and apps hold the same classes.
    server: { deps: { external: [/\/dist\//, /\/tenon-test-[^/]+\//] } },
  },
}

// Requests pass through Fastify's pipeline when a plugin has a hook, and must behave the same.
const behindHook = {
  ...packages,
  test: {
    ...packages.test,
    name: 'behind a Fastify hook',
    include: ['packages/http-server/test/transport-*.test.ts'],
    env: { TEST_WITH_PLUGIN: 'true' },
  },
}

export default defineConfig({
  test: {
    // More than the cores of a small machine: most tests spend their time waiting for servers.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    projects: [packages, behindHook, 'apps/{skeleton,realworld,helpdesk}/vitest.config.ts'],
  },
})
