import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, inject } from 'vitest'
import { buildImage } from './docker-steps.js'
import type { Folder } from './folder.js'
import { requests } from './registry.js'

const COUNTER = `import { Cache } from '@tenonjs/cache'
import { Controller, GetMapping } from '@tenonjs/http-server'

@Controller()
export class CounterController {
  constructor(private readonly cache: Cache) {}

  @GetMapping('/count')
  async count(): Promise<string> {
    return \`Count \${await this.cache.increment('count')}\`
  }
}
`

export async function expectHomePage(app: Folder, command: string): Promise<void> {
  const server = await app.serve(command)
  expect(await server.get('/hello/Ada')).toBe('Hello Ada')
  expect(await server.get('/')).toContain('Tenon is running.')
}

/** Publishes the settings of the cache, which has just been installed, and counts with it. */
export async function expectCacheToWork(app: Folder, manager: string): Promise<void> {
  await app.run(`${manager === 'npm' ? 'npx' : 'pnpm'} tenon vendor:publish cache`)
  expect(app.read('config/autoload/cache.ts')).toContain('CACHE_DRIVER')
  app.write('app/controllers/counter-controller.ts', COUNTER)
  const server = await app.serve(`${manager} start`)
  expect([await server.get('/count'), await server.get('/count')]).toEqual(['Count 1', 'Count 2'])
}

/** Adds the database, which the app has not had, and keeps sessions in it. */
export async function expectDatabaseToBeAdded(app: Folder, manager: string): Promise<void> {
  const tenon = (args: string): Promise<string> =>
    app.run(`${manager === 'npm' ? 'npx' : 'pnpm'} tenon ${args} 2>&1`)
  const files = (): Promise<string> =>
    app.run('cat package.json .env.example config/config.ts && ls database/migrations')

  const output = await tenon('add database session')
  expect(output).toMatch(/Created database\/[^]*tenon migrate/)
  expect(output).not.toContain('Unsupported engine')
  expect(app.read('.env.example')).toMatch(/^DATABASE_URL=/m)
  const before = await files()
  expect(await tenon('add database session')).not.toContain('Installing')
  expect(await files()).toBe(before)

  expect(await tenon('migrate')).toContain('create_sessions')
  expect(await tenon('config:show database --json')).toContain('"timezone": "UTC"')
  const server = await app.serve(`${manager} start`, { env: { SESSION_DRIVER: 'database' } })
  expect(await server.get('/')).toContain('Tenon is running.')
}

/** Uses the cache in a project that is no Tenon app. */
export async function expectCacheAloneToWork(project: Folder): Promise<void> {
  project.write(
    'try.mjs',
    `import { Cache, MemoryStore } from '@tenonjs/cache'
    console.log(await new Cache(new MemoryStore()).remember('a', '1m', () => 'loaded'))`,
  )
  expect(await project.run('node try.mjs')).toBe('loaded\n')
  expect(project.has('node_modules/@tenonjs/cache/docs/cache.md')).toBe(true)
  expect(project.has('node_modules/@tenonjs/core')).toBe(false)
}

export async function expectImageToServe(app: Folder): Promise<void> {
  app.write('.env', 'APP_NAME=Secret')
  const image = await buildImage(app)
  expect(image).toMatchObject({ user: 'node', env: { HOST: '0.0.0.0', NODE_ENV: 'production' } })
  const unwanted = ['.env', 'node_modules/typescript', 'node_modules/vitest']
  expect(unwanted.filter((file) => image.folder.has(file))).toEqual([])

  const server = await image.start()
  expect(await server.get('/')).toContain('Tenon is running.')
  expect(readdirSync(join(image.folder.path, 'storage'))).toContain('sessions')
  server.child.kill('SIGTERM')
  expect(await server.ended).toBe(0)
}

export async function expectNoRequestForTenon(): Promise<void> {
  const paths = await requests(inject('registry'))
  expect(paths).toContain('/lru-cache')
  expect(paths.filter((path) => path.includes('tenon'))).toEqual([])
}
