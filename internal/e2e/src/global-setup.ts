import { chmodSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import type { TestProject } from 'vitest/node'
import { startRegistry, type Registry } from './registry.js'
import { run } from './shell.js'
import { toolsFolder } from './tools.js'

declare module 'vitest' {
  interface ProvidedContext {
    work: string
    tarballs: string
    registry: Registry
    userEnv: Record<string, string>
  }
}

/** The environment of somebody who has no checkout, and whose only registry is ours. */
function userEnv(work: string, { url }: Registry): Record<string, string> {
  const npmrc = [
    `registry=${url}`,
    `${url.slice('http:'.length)}:_authToken=anyone`,
    'audit=false',
    'fund=false',
    'update-notifier=false',
    'prefer-offline=true',
  ]
  writeFileSync(join(work, 'npmrc'), npmrc.join('\n'))
  const path = (process.env.PATH ?? '').split(delimiter)
  return {
    PATH: path.filter((folder) => !folder.startsWith(repoRoot)).join(delimiter),
    HOME: process.env.HOME ?? work,
    NO_COLOR: '1',
    XDG_CACHE_HOME: join(work, 'cache'),
    npm_config_cache: join(work, 'cache/npm'),
    npm_config_userconfig: join(work, 'npmrc'),
  }
}

export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const work = realpathSync(mkdtempSync(join(tmpdir(), 'tenon-e2e-')))
  // An image's app runs as another user.
  chmodSync(work, 0o755)
  const tarballs = join(work, 'tarballs')
  await Promise.all([
    run('pnpm install --ignore-workspace --frozen-lockfile --ignore-scripts', { cwd: toolsFolder }),
    run(`node internal/pack.js "${tarballs}"`, { cwd: repoRoot }),
  ])
  const registry = await startRegistry()

  project.provide('work', work)
  project.provide('tarballs', tarballs)
  project.provide('registry', { url: registry.url, log: registry.log })
  project.provide('userEnv', userEnv(work, registry))
  return async () => {
    await registry.stop()
    rmSync(work, { recursive: true, force: true })
  }
}
