import { cpSync, mkdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { scaffold } from 'create-tenon'
import { describe, expect, test } from 'vitest'
import { manifestOf, scoped, tarballs, version, workplace } from './support.js'

function scaffolded(options = {}, folder = 'app') {
  const place = workplace(tarballs)
  scaffold(join(place.path, folder), {
    packageManager: 'npm',
    ...options,
    tarballs: options.tarballs && join(place.path, 'packed'),
  })
  return { ...place, manifest: place.json(`${folder}/package.json`) }
}

test('the app is the skeleton, with released versions', () => {
  const { list, read, manifest } = scaffolded()

  expect(list('app')).toEqual(
    expect.arrayContaining(['.dockerignore', '.env.example', 'Dockerfile', 'test']),
  )
  expect(list('app').filter((name) => /gitignore/.test(name))).toEqual(['.gitignore'])
  expect(read('app/.gitignore')).toMatch(/^node_modules\/$[^#]*$/m)
  expect(manifest.scripts).toEqual(manifestOf('apps/skeleton').scripts)
  expect(manifest.dependencies['@tenonjs/core']).toBe(`^${version}`)
  expect(read('app/package.json')).not.toContain('workspace:')
})

test.each(['.gitignore', '.npmignore'])(
  'the template leaves out local files, and takes its rules from %s',
  async (rules) => {
    const local = [
      '.env',
      '.env.local',
      'dist/a.js',
      'node_modules/a/a.js',
      'storage/sessions/a',
      '.turbo/a',
    ]
    const kept = ['.env.example', 'app/dist/a.ts', 'storage/.gitkeep', rules]
    const place = workplace(
      Object.fromEntries([...local, ...kept].map((file) => [`apps/skeleton/${file}`, ''])),
    )
    const script = 'packages/create-tenon/scripts/copy-template.js'
    cpSync(join(repoRoot, script), join(place.path, script))

    await startProcess(process.execPath, [script], place.path).finished

    const listed = (folder) => place.list(`packages/create-tenon/template/${folder}`)
    expect(listed('.')).toEqual(['.env.example', '_gitignore', 'app', 'storage'])
    expect([listed('storage'), listed('app/dist')]).toEqual([['.gitkeep'], ['a.ts']])
  },
)

test.each([
  ['My Café!', 'my-cafe'],
  ['a/b/_shop', 'shop'],
  ['商店', 'tenon-app'],
])('the app in %s is named %s', (folder, name) => {
  expect(scaffolded({}, folder).manifest.name).toBe(name)
})

test('a fresh git repository counts as empty', () => {
  const place = workplace({ 'app/.git/HEAD': 'kept' })
  scaffold(join(place.path, 'app'))

  expect(place.read('app/.git/HEAD')).toBe('kept')
  expect(place.list('app')).toContain('package.json')
})

test.each(['cache', 'redis', 'database', 'pool'])(
  '%s comes with every peer that it requires',
  (name) => {
    const { dependencies } = scaffolded({ components: [name] }).manifest
    const { peerDependencies, peerDependenciesMeta = {} } = manifestOf(`packages/${name}`)

    const required = Object.keys(peerDependencies).filter((peer) => !peerDependenciesMeta[peer])
    expect(Object.keys(dependencies)).toEqual(
      expect.arrayContaining([`@tenonjs/${name}`, ...required]),
    )
  },
)

test('components bring their driver and their variables', () => {
  const { manifest, read } = scaffolded({ components: ['database', 'redis'] })

  expect(manifest.dependencies.libsql).toBe(manifestOf('packages/database').peerDependencies.libsql)
  expect(read('app/.env.example')).toMatch(/^SESSION_DRIVER=[^]*^REDIS_URL=[^]*^DATABASE_URL=/m)
  expect(read('app/.env.example')).not.toContain('CACHE_DRIVER')
})

test("an app for pnpm speaks pnpm's commands", () => {
  const { read } = scaffolded({ packageManager: 'pnpm', tarballs: true })

  expect(read('app/Dockerfile')).toMatch(
    /pnpm-\*\.yaml .*\nCOPY \.npmrc .*\nCOPY vendor vendor\n.*pnpm@10 install[^]*pnpm@10 prune/,
  )
  expect(read('app/README.md')).toContain('pnpm install\npnpm dev')
  expect(read('app/README.md')).toContain('pnpm tenon add cache\npnpm tenon vendor:publish cache')
  expect(read('app/README.md') + read('app/views/home.eta')).not.toMatch(/\bnp[mx] /)
})

describe('from tarballs', () => {
  test('the app carries every package, and names no registry version of one', () => {
    const { manifest, read } = scaffolded({ components: ['cache'], tarballs: true })

    expect(scoped.map((name) => read(`app/vendor/tenonjs-${name}.tgz`))).toEqual(scoped)
    const listed = Object.entries({ ...manifest.dependencies, ...manifest.devDependencies })
    for (const [name, spec] of listed.filter(([one]) => one.startsWith('@tenonjs/'))) {
      expect(spec).toBe(`file:vendor/tenonjs-${name.split('/')[1]}.tgz`)
    }
    expect(Object.keys(manifest.dependencies)).toEqual(
      expect.arrayContaining(['@tenonjs/cache', '@tenonjs/support']),
    )
    expect(read('app/.npmrc')).toMatch(/^@tenonjs:registry=:\/\/none$/m)
  })

  test('a missing one is named', () => {
    const { path } = workplace(tarballs)
    rmSync(join(path, `packed/tenonjs-redis-${version}.tgz`))

    expect(() => scaffold(join(path, 'app'), { tarballs: join(path, 'packed') })).toThrow(
      `lacks tenonjs-redis-${version}.tgz`,
    )
  })

  test('one that cannot be read leaves no half of an app', () => {
    const place = workplace(tarballs)
    const broken = join(place.path, `packed/tenonjs-view-${version}.tgz`)
    rmSync(broken)
    mkdirSync(broken)

    expect(() =>
      scaffold(join(place.path, 'new/app'), { tarballs: join(place.path, 'packed') }),
    ).toThrow('TENON_SCAFFOLD_FAILED')
    expect(place.list('.')).not.toContain('new')
  })
})
