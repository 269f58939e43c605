import { existsSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { importsOf } from '../src/imports.js'
import { packages } from '../src/packages.js'

const LAYERS = {
  base: ['contracts', 'support', 'context'],
  parts: ['container', 'events', 'router', 'http-message', 'pool'],
  components: [
    'middleware',
    'http-server',
    'redis',
    'database',
    'cache',
    'session',
    'view',
    'model',
    'search',
    'queue',
    'scheduler',
    'retry',
    'task',
    'process',
    'openapi',
    'constants',
    'translation',
    'crypto',
    'auth',
    'mail',
    'filesystem',
    'telemetry',
    'websocket',
    'socket',
    'rpc',
    'discovery',
    'nats',
    'graphql',
    'rx',
    'rpn',
  ],
  assembly: ['core'],
  tools: ['cli', 'testing', 'create-tenon'],
}
const ARROWS = {
  'http-server': ['middleware'],
  model: ['database'],
  search: ['model', 'database'],
  queue: ['database'],
  openapi: ['http-server'],
  auth: ['crypto', 'http-server', 'middleware'],
  websocket: ['http-server'],
  rpc: ['socket'],
  graphql: ['http-server'],
}
const OPTIONAL_ARROWS = {
  middleware: ['redis'],
  cache: ['redis', 'database'],
  session: ['redis', 'database'],
  model: ['cache'],
  search: ['queue'],
  queue: ['redis'],
  scheduler: ['database', 'redis', 'queue'],
  auth: ['session', 'database', 'model', 'mail'],
  mail: ['view', 'queue'],
  filesystem: ['crypto', 'http-server'],
  telemetry: ['http-server'],
  rx: ['http-server'],
  websocket: ['redis'],
  rpc: ['http-server', 'discovery'],
}

const levelOf = (folder) => Object.values(LAYERS).findIndex((layer) => layer.includes(folder))

function mayImport(from, to) {
  if (from === 'core' && LAYERS.components.includes(to)) return false
  if (LAYERS.tools.includes(from) && LAYERS.tools.includes(to)) return true
  const arrows = [...(ARROWS[from] ?? []), ...(OPTIONAL_ARROWS[from] ?? [])]
  return to === 'contracts' || levelOf(to) < levelOf(from) || arrows.includes(to)
}

const packageOf = (from) => /^(@[^/]+\/)?[^/]+/.exec(from)[0]
const folderOf = (name) => packages.find(({ manifest }) => manifest.name === name)?.folder

test('the rules tell a wrong import from a right one', () => {
  expect(mayImport('http-server', 'middleware')).toBe(true)
  expect(mayImport('middleware', 'http-server')).toBe(false)
  expect(mayImport('router', 'container')).toBe(false)
  expect(mayImport('core', 'cache')).toBe(false)
  expect(importsOf('core').map(({ from }) => from)).toContain('@tenonjs/events')
})

describe.each(packages)('$folder', ({ folder, path, manifest }) => {
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })
  const forTypes = Object.keys(manifest.devDependencies ?? {}).filter((name) => !folderOf(name))
  const imports = importsOf(folder)

  test('depends only on lower layers and along the arrows', () => {
    expect(levelOf(folder)).not.toBe(-1)
    const used = declared.map(folderOf).filter(Boolean)
    expect(used.filter((to) => !mayImport(folder, to))).toEqual([])
    for (const to of used.filter((one) => OPTIONAL_ARROWS[folder]?.includes(one))) {
      expect(manifest.peerDependenciesMeta[`@tenonjs/${to}`]).toEqual({ optional: true })
    }
  })

  test('imports only what it declares', () => {
    const strays = imports.filter(({ from, path: file, typeOnly }) =>
      from.startsWith('.')
        ? !join(file, '..', from).startsWith(`packages/${folder}/`)
        : !isBuiltin(from) &&
          !manifest.imports?.[from] &&
          // A build step is handed the compiler by `tenon build`.
          !(typeOnly && manifest.tenon?.build && /^(@tenonjs\/cli|typescript)\//.test(from)) &&
          // The build inlines it.
          from !== 'create-tenon/internal' &&
          ![manifest.name, ...(typeOnly ? forTypes : []), ...declared].includes(packageOf(from)),
    )
    expect(strays).toEqual([])
  })

  test('takes the packages whose identity matters as peers', () => {
    const own = Object.keys(manifest.dependencies ?? {})
    expect(own.filter((name) => /^@tenonjs\/(contracts|context|http-message)$/.test(name))).toEqual(
      [],
    )
  })

  test('has the common layout', async () => {
    expect(
      ['src/index.ts', 'test', 'README.md'].filter((file) => !existsSync(join(path, file))),
    ).toEqual([])
    if (![...LAYERS.parts, ...LAYERS.components].includes(folder)) return
    const provider = await import(join(path, manifest.tenon.config))
    expect((await import(manifest.name)).ConfigProvider).toBe(provider.ConfigProvider)
  })
})

test.each(['contracts', 'support', 'container'])('%s imports nothing from Node', (folder) => {
  const forBrowsers = importsOf(folder).filter(({ path }) => !path.includes('/src/component/'))
  expect(forBrowsers.filter(({ from }) => isBuiltin(from))).toEqual([])
})
