import { tenon } from '@tenonjs/testing/vitest'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  plugins: [tenon()],
  test: { testTimeout: 60_000, hookTimeout: 120_000 },
})
