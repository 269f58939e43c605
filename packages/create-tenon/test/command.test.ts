import { join } from 'node:path'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import { describe, expect, test } from 'vitest'
import { bin, version, workplace } from './support.js'

test('writes the app, installs it and ends with the next commands', async () => {
  const { code, stdout } = await workplace().create(['my-app'])

  expect(code).toBe(0)
  expect(stdout).toContain('npm install --include=dev in my-app')
  expect(stdout).toMatch(/\n {2}cd my-app\n {2}npm run dev\n+$/)
})

test('--no-install leaves the install to the next commands', async () => {
  const { stdout } = await workplace().create(["Ann's app", '--', '--no-install', '--pm', 'pnpm'])

  expect(stdout).not.toContain('--prod')
  expect(stdout).toContain("  cd 'Ann'\\''s app'\n  pnpm install\n  pnpm dev\n")
})

test('uses the package manager that runs it', async () => {
  const { stdout } = await workplace().create(['app'], {
    npm_config_user_agent: 'pnpm/10.0.0 npm/?',
  })

  expect(stdout).toContain('pnpm install --prod=false in app')
})

test('--with takes lists, repeats, full names and what is always included', async () => {
  const place = workplace()
  await place.create(['app', '--with', 'cache, session,', '--with=@tenonjs/pool'])

  const names = Object.keys(place.json('app/package.json').dependencies)
  expect(names).toEqual(
    expect.arrayContaining(['@tenonjs/cache', '@tenonjs/pool', '@tenonjs/session']),
  )
  expect(names).not.toContain('@tenonjs/redis')
})

test('a failed install keeps the app and says how to go on', async () => {
  const place = workplace()
  const { code, stdout, stderr } = await place.create(['app'], { INSTALL_STATUS: '1' })

  expect(code).toBe(1)
  expect(stderr).toMatch(/TENON_INSTALL_FAILED[^]*`npm install`/)
  expect(stdout).not.toContain('ready')
  expect(place.list('app')).toContain('package.json')
})

test.each([
  [[], /TENON_SCAFFOLD_USAGE: name the folder[^]*--with/],
  [['app', 'cache'], /TENON_SCAFFOLD_USAGE: name one folder/],
  [['app', '--wiht'], /TENON_SCAFFOLD_USAGE: .*--wiht/],
  [['app', '--with'], /TENON_SCAFFOLD_USAGE: .*--with/],
  [['app', '--pm', 'yarn'], /TENON_SCAFFOLD_USAGE: "yarn"[^]*npm or pnpm/],
  [['app', '--with', 'cach'], /TENON_UNKNOWN_COMPONENT: .*"cach"[^]*cache, redis, database, pool/],
  [['app', '--tarballs', 'nowhere'], /TENON_TARBALLS_MISSING: .*nowhere/],
  [['tools'], /TENON_FOLDER_NOT_EMPTY: .*tools is not empty/],
  [['package.json'], /TENON_FOLDER_NOT_EMPTY: .*is a file/],
  [['package.json/app'], /TENON_SCAFFOLD_FAILED: .*ENOTDIR/],
])('refuses %j and changes nothing', async (args, message) => {
  const place = workplace()
  const before = [place.list('.'), place.list('tools')]
  const { code, stderr } = await place.create(args)

  expect(code).toBe(1)
  expect(stderr).toMatch(message)
  expect([place.list('.'), place.list('tools')]).toEqual(before)
})

test('prints its help and its version', async () => {
  const { create } = workplace()

  expect((await create(['--help'])).stdout).toContain('Usage: create-tenon <folder>')
  expect((await create(['-v'])).stdout).toBe(`${version}\n`)
})

// util-linux's `script` gives the program a terminal.
describe.runIf(process.platform === 'linux')('on a terminal', () => {
  function onTerminal(args) {
    const place = workplace()
    const command = `stty cols 120 rows 40; "${process.execPath}" "${bin}" ${args}`
    const running = startProcess(
      'script',
      ['-qec', command, join(place.path, 'transcript')],
      place.path,
      place.env,
    )
    const answer = async (question, keys) => {
      await running.waitFor(question)
      running.child.stdin.write(keys)
    }
    return { place, answer, finished: running.finished }
  }

  test('asks for the folder and the components', async () => {
    const { place, answer, finished } = onTerminal('')
    await answer(/Where should/, 'shop\r')
    await answer(/pool: /, ' \r')

    expect((await finished).code).toBe(0)
    expect(place.json('shop/package.json').dependencies).toHaveProperty(['@tenonjs/cache'])
  })

  test('creates nothing when cancelled', async () => {
    const { place, answer, finished } = onTerminal('shop')
    await answer(/pool: /, '\u0003')

    expect((await finished).code).toBe(130)
    expect(place.list('.')).not.toContain('shop')
  })

  test('asks nothing with --yes', async () => {
    expect((await onTerminal('shop --yes').finished).stdout).toContain('Your app is ready')
  })
})
