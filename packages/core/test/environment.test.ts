import { execFileSync } from 'node:child_process'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { Context } from '@tenonjs/context'
import { currentContainer, env } from '@tenonjs/core'
import { afterEach, expect, test, vi } from 'vitest'
import { boot, open } from './support.js'

afterEach(() => vi.unstubAllEnvs())

const settings = {
  'config/autoload/x.js': `import { env } from '@tenonjs/core'
    export default { name: env('X_NAME', 'none'), debug: env('X_DEBUG', true), port: env('X_PORT', 1) }`,
}
const clean = 'X_NAME=Café au lait\nX_DEBUG=false\nX_PORT=80\n'
const utf16 = (text) => Buffer.from(text, 'utf16le')

test.each([
  ['clean', clean],
  ['with a BOM', `\uFEFF${clean}`],
  ['with CRLF', clean.replaceAll('\n', '\r\n')],
  ['with CR', clean.replaceAll('\n', '\r')],
  [
    'with quotes, export and comments',
    `# a\nexport X_NAME="Café au lait"\n\nX_DEBUG = 'false' # b\nKEY="a\nb"\nX_PORT=80`,
  ],
  ['in UTF-16', utf16(`\uFEFF${clean}`)],
  ['in big-endian UTF-16', utf16(`\uFEFF${clean}`).swap16()],
  ['in UTF-16 with no BOM', utf16(clean)],
])('a .env %s gives the same values', async (_, content) => {
  const { config } = await boot({ ...settings, '.env': content })
  expect(config.get('x')).toEqual({ name: 'Café au lait', debug: false, port: 80 })
})

test.each([
  ['X_PORT=80a', /config\/autoload\/x\.js[^]*X_PORT must be a number/],
  ['A=1\nX_PORT 80', /\.env\n {2}Line 2 is not NAME=value/],
  ['A="open\nX_PORT=80', /quote on line 1/],
  [Buffer.from('A=1\nX_NAME=Caf\xE9', 'latin1'), /Line 2 is not valid UTF-8/],
  ['#'.repeat(1024 * 1024 + 1), /limit of 1 MB/],
])('a wrong .env stops the boot: %#', (content, reason) =>
  expect(boot({ ...settings, '.env': content })).rejects.toThrow(reason),
)

test('a .env that is a named pipe, as secret managers make, is read', async () => {
  const { path } = tempApp(settings)
  execFileSync('mkfifo', ['.env'], { cwd: path })
  startProcess('sh', ['-c', 'echo X_NAME=piped > .env'], path)
  const script = `import { createApp } from '@tenonjs/core'
    console.log((await createApp({ basePath: process.cwd() })).config.get('x.name'))`
  const app = startProcess(process.execPath, ['--input-type=module', '-e', script], path)
  expect(await app.finished).toMatchObject({ stdout: 'piped\n', stderr: '' })
})

test('the environment beats .env, and a second boot sees what changed', async () => {
  const { path } = tempApp({ ...settings, '.env': clean })
  expect((await open(path)).config.get('x.port')).toBe(80)
  vi.stubEnv('X_PORT', '81')
  expect((await open(path)).config.get('x.port')).toBe(81)
  expect((await open(path, { env: { X_PORT: '82' } })).config.get('x.port')).toBe(82)
})

test('apps that boot together each see their own .env, in providers and requests too', async () => {
  const configProviders = [
    async () => ({ seen: await Promise.resolve().then(() => env('X_NAME')) }),
  ]
  const apps = await Promise.all(
    ['a', 'b'].map((name) => boot({ ...settings, '.env': `X_NAME=${name}` }, { configProviders })),
  )
  expect(apps.map(({ config }) => [config.get('x.name'), config.get('seen')])).toEqual([
    ['a', 'a'],
    ['b', 'b'],
  ])
  expect(await Context.run(() => env('X_NAME'), apps[1].container)).toBe('b')
  expect(process.env.X_NAME).toBeUndefined()
})

test('currentContainer is that of the only app, the booting app, or the request', async () => {
  expect(currentContainer).toThrow(/no application is open/)
  const first = await boot()
  expect(currentContainer()).toBe(first.container)

  let duringBoot
  const second = await boot(
    {},
    {
      config: {
        providers: [
          class {
            boot() {
              duringBoot = currentContainer()
            }
          },
        ],
      },
    },
  )
  expect(duringBoot).toBe(second.container)
  expect(currentContainer).toThrow(/2 applications are open/)
  expect(await Context.run(currentContainer, first.container)).toBe(first.container)
  await first.close()
  expect(currentContainer()).toBe(second.container)
})

test('a wrong setting names the variable that it came from', async () => {
  await expect(boot({}, { env: { LOG_LEVEL: 'loud', LOG_FORMAT: 'json' } })).rejects.toThrow(
    /logger\.level must be[^]*Correct LOG_LEVEL in the environment/,
  )
})

test('createApp refuses an option that would do nothing', async () => {
  await expect(boot({}, { configs: {} })).rejects.toThrow('Did you mean "config"?')
  await expect(boot({}, { env: { PORT: 80 } })).rejects.toThrow('env.PORT must be a string')
})
