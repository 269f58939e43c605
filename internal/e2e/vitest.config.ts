import { defineConfig } from 'vitest/config'

const LIMIT_MS = 10 * 60_000

const phase = (name: string, groupOrder: number): object => ({
  test: {
    name,
    include: [`${name}/*.test.ts`],
    sequence: { groupOrder },
    maxWorkers: 3,
    testTimeout: LIMIT_MS,
    hookTimeout: LIMIT_MS,
  },
})

// One registry serves both phases, and holds none of Tenon's packages until the second.
export default defineConfig({
  test: {
    globalSetup: 'src/global-setup.ts',
    teardownTimeout: 60_000,
    projects: [phase('unpublished', 0), phase('published', 1)],
  },
})
