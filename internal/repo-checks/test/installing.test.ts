import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import { describe, expect, test } from 'vitest'
import { packages, readFiles, readRepoFile } from '../src/packages.js'

const readManifest = (...folder) =>
  JSON.parse(readFileSync(join(...folder, 'package.json'), 'utf8'))

// That command fails in an app with vendor/.
test('no source says to install a Tenon package by its name', () => {
  const byName = /\b(?:npm (?:install|i|add)|(?:pnpm|yarn) (?:add|install))(?: -\S+)* @tenonjs\//
  const sources = [
    ...packages.flatMap(({ folder, manifest }) =>
      ['src', ...manifest.files.filter((name) => name === 'publish')].flatMap((name) =>
        readFiles(`packages/${folder}/${name}`, '.ts'),
      ),
    ),
    ...readFiles('apps/skeleton/views', '.eta'),
    ...['apps/skeleton/README.md', 'docs/errors.md'].map(readRepoFile),
  ]

  expect('Run "npm install --save-dev @tenonjs/${name}"').toMatch(byName)
  expect(sources.filter(({ text }) => byName.test(text)).map(({ path }) => path)).toEqual([])
})

// The tests run on the locked versions, so no range may allow an older one.
test('every range starts at the version that is tested', () => {
  const skeleton = join(repoRoot, 'apps/skeleton')
  const { dependencies, devDependencies } = readManifest(skeleton)
  const lists = [
    ...packages.map(({ path, manifest }) => [path, manifest.dependencies]),
    ...packages.map(({ path, manifest }) => [path, manifest.peerDependencies]),
    [skeleton, { ...dependencies, ...devDependencies }],
  ]
  const untested = lists.flatMap(([path, ranges = {}]) =>
    Object.entries<string>(ranges).flatMap(([name, range]) => {
      if (name.startsWith('@tenonjs/') || range.startsWith('workspace:')) return []
      // Only `tenon build` needs it, so a JavaScript app may have any version.
      if (name === 'typescript' && range === '*') return []
      const { version } = readManifest(path, 'node_modules', name)
      const fits = range.replace(/^[\^~]/, '') === version
      return fits ? [] : `${path.slice(repoRoot.length)}: ${name} ${range}, tested at ${version}`
    }),
  )

  expect(untested).toEqual([])
})

describe.each(packages)('$folder', ({ folder, manifest }) => {
  test('has a README with its install line, and links that packing keeps', () => {
    const { text } = readRepoFile(`packages/${folder}/README.md`)
    const links = [...text.matchAll(/\]\((?!https:)([^)#]+)/g)].map((match) => match[1])

    expect(text).toMatch(
      new RegExp(`^npx .* add ${folder === 'create-tenon' ? '' : `${folder} `}`, 'm'),
    )
    expect(links).not.toEqual([])
    expect(links.filter((link) => !/^\.\.\/\.\.\/docs\/[\w-]+\.md$/.test(link))).toEqual([])
    expect(text).not.toMatch(/`docs\//)
  })

  test('tells `tenon add` the truth', () => {
    const { env = [], drivers = {}, table = false, ...rest } = manifest.tenon?.add ?? {}
    const source = readFiles(`packages/${folder}/src`, '.ts')
      .map(({ text }) => text)
      .join('\n')
    const variables = env.filter((line) => !line.startsWith('#')).map((line) => line.split('=')[0])
    const peers = Object.values(drivers).flatMap((byValue) => Object.values(byValue))

    expect(['config', 'next', 'secrets']).toEqual(expect.arrayContaining(Object.keys(rest)))
    expect(table).toBe(source.includes(`name: '${folder}:table'`))
    expect([...variables, ...Object.keys(drivers)].filter((one) => !source.includes(one))).toEqual(
      [],
    )
    expect(peers.filter((peer) => !manifest.peerDependenciesMeta?.[peer]?.optional)).toEqual([])
  })
})

// Where two packages have one optional peer that no registry serves, npm fails with ERESOLVE on any other range.
test("an optional peer among Tenon's packages takes any version", () => {
  const ranges = packages.flatMap(({ manifest }) =>
    Object.keys(manifest.peerDependenciesMeta ?? {})
      .filter((name) => name.startsWith('@tenonjs/'))
      .map((name) => manifest.peerDependencies[name]),
  )

  expect(new Set(ranges)).toEqual(new Set(['*']))
})
