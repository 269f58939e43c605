import { chmodSync, readFileSync, readdirSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { repoRoot, tempApp } from '@tenonjs-internal/test-support/temp-app'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'

export const bin = join(repoRoot, 'packages/create-tenon/bin/create-tenon.js')

export const manifestOf = (folder) =>
  JSON.parse(readFileSync(join(repoRoot, folder, 'package.json'), 'utf8'))
export const { version } = manifestOf('packages/create-tenon')

export const scoped = readdirSync(join(repoRoot, 'packages')).filter(
  (name) => name !== 'create-tenon',
)

/** Each holds its package's name. Real ones are installed by the end-to-end tests. */
export const tarballs = Object.fromEntries(
  scoped.map((name) => [`packed/tenonjs-${name}-${version}.tgz`, name]),
)

/** A folder to run create-tenon in, where npm and pnpm only say how they were called. */
export function workplace(files = {}) {
  const manager = '#!/bin/sh\necho "${0##*/} $* in ${PWD##*/}"\nexit ${INSTALL_STATUS:-0}\n'
  const place = tempApp({ 'tools/npm': manager, 'tools/pnpm': manager, ...files })
  for (const name of ['npm', 'pnpm']) chmodSync(join(place.path, 'tools', name), 0o755)
  const env = {
    PATH: join(place.path, 'tools') + delimiter + process.env.PATH,
    npm_config_user_agent: undefined,
  }
  return {
    path: place.path,
    read: (file) => place.read(file),
    env,
    json: (file) => JSON.parse(place.read(file)),
    list: (folder) => readdirSync(join(place.path, folder)).toSorted(),
    create: (args, more = {}) =>
      startProcess(process.execPath, [bin, ...args], place.path, { ...env, ...more }).finished,
  }
}
