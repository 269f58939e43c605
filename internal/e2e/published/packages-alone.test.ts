import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import { beforeAll, describe, expect, test } from 'vitest'
import { Folder } from '../src/folder.js'
import { packed } from '../src/packed.js'
import { publishAll } from '../src/publish-all.js'

const { devDependencies: tools } = JSON.parse(readFileSync(join(repoRoot, 'package.json'), 'utf8'))

/** Each package in a project of its own, and in a second one with its optional peers if it has any. */
const projects = packed.flatMap(({ folder, manifest }) => {
  // The cli names TypeScript only in the second list, so that `npm prune` removes it.
  const peers = Object.keys({ ...manifest.peerDependencies, ...manifest.peerDependenciesMeta })
  const required = peers.filter((name) => !manifest.peerDependenciesMeta?.[name]?.optional)
  const subpaths = Object.keys(manifest.exports).map((subpath) => manifest.name + subpath.slice(1))
  const readme = readFileSync(join(repoRoot, 'packages', folder, 'README.md'), 'utf8')
  const example = /^```ts\n([^]*?)^```$/m.exec(readme)![1]
  if (required.length === peers.length)
    return [{ name: folder, manifest, peers, subpaths, example }]

  const named = /^npm install ([^#\n]+)/m.exec(readme)?.[1].split(' ') ?? []
  const needsMore = peers.some((name) => !required.includes(name) && named.includes(name))
  return [
    {
      name: folder,
      manifest,
      peers: required,
      subpaths: [manifest.name],
      example: !needsMore && example,
    },
    {
      name: `${folder}-with-optional-peers`,
      manifest,
      peers,
      subpaths,
      example: needsMore && example,
    },
  ]
})

// One install for all. With no hoisting, pnpm lets a package reach only what it declares.
beforeAll(async () => {
  await publishAll()
  const workspace = new Folder('alone')
  workspace.write('pnpm-workspace.yaml', {
    packages: ['*'],
    hoist: false,
    dedupePeerDependents: false,
  })
  for (const { name, manifest, peers } of projects) {
    const ranges = peers.map((peer) => [
      peer,
      manifest.peerDependencies[peer]?.replace('workspace:^', '*') ?? '*',
    ])
    const dependencies = {
      [manifest.name]: '*',
      '@types/node': tools['@types/node'],
      ...Object.fromEntries(ranges),
    }
    workspace.write(`${name}/package.json`, { type: 'module', dependencies })
  }
  await workspace.run('pnpm install')
})

describe.each(projects)('$name', ({ name, subpaths, example }) => {
  const project = new Folder(`alone/${name}`)

  test('type-checks, imports and runs its example', async () => {
    project.write(
      'imports.ts',
      subpaths.map((from, index) => `export * as all${index} from '${from}'`).join('\n'),
    )
    if (example) project.write('example.ts', example)
    project.write('tsconfig.json', {
      extends: join(repoRoot, 'apps/skeleton/tsconfig.json'),
      compilerOptions: { skipLibCheck: false, rootDir: '.', outDir: 'dist' },
      include: ['*.ts'],
    })

    const report = await project.run(`node "${repoRoot}/node_modules/typescript/bin/tsc" || true`)
    const foreign = /^\.\.\/node_modules\/\.pnpm\/(?!@tenonjs|create-tenon)/
    expect(report.split('\n').filter((line) => /^\S/.test(line) && !foreign.test(line))).toEqual([])

    await project.run('node dist/imports.js')
    if (example) await project.run('node dist/example.js')
  })
})

test('the cache alone pulls in neither Fastify nor ioredis', async () => {
  const project = new Folder('cache-alone')
  project.write('package.json', {})

  await project.run('npm install @tenonjs/cache')

  const installed = Object.keys(JSON.parse(project.read('package-lock.json')).packages)
  expect(installed).toContain('node_modules/@tenonjs/contracts')
  expect(installed.filter((path) => /fastify|redis/.test(path))).toEqual([])
})
