import { existsSync, mkdirSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { tempApp } from '@tenonjs-internal/test-support/temp-app'
import { startProcess } from '@tenonjs-internal/test-support/tenon-process'
import {
  availableCores,
  findDriver,
  installHint,
  resolvePeer,
  withFileLock,
} from '@tenonjs/support/component'
import { describe, expect, test } from 'vitest'

describe('withFileLock', () => {
  const setUp = () => {
    const app = tempApp({ count: '0' }, { packages: ['support'] })
    return { app, file: join(app.path, 'count'), path: join(app.path, 'count.lock') }
  }

  test('loses no increment among three processes', async () => {
    const { app, path } = setUp()
    app.write({
      'add.js': `
        import { readFile } from 'node:fs/promises'
        import { withFileLock } from '@tenonjs/support/component'
        const add = async (lock) => lock.write('count', String(Number(await readFile('count')) + 1))
        await Promise.all(Array.from({ length: 40 }, () => withFileLock('count.lock', add)))`,
    })
    await Promise.all([1, 2, 3].map(() => startProcess('node', ['add.js'], app.path).finished))
    expect([app.read('count'), existsSync(path)]).toEqual(['120', false])
  })

  test('takes over from a dead holder', async () => {
    const { app, file, path } = setUp()
    mkdirSync(join(path, 'dead'), { recursive: true })
    utimesSync(join(path, 'dead'), 1, 1)
    const modifiedAt = new Date('2040-01-01')
    await withFileLock(path, (lock) => lock.write(file, '1', { mode: 0o600, modifiedAt }))
    const { mode, mtime } = statSync(file)
    expect([app.read('count'), mode & 0o777, mtime]).toEqual(['1', 0o600, modifiedAt])
  })

  test.each(['write', 'remove'])('a holder that lost the lock cannot %s', async (change) => {
    const { app, file, path } = setUp()
    let runs = 0
    await withFileLock(path, async (lock) => {
      if (++runs > 1) return
      rmSync(join(path, readdirSync(path)[0]), { recursive: true })
      await lock[change](file, 'stale')
    })
    expect([runs, app.read('count')]).toEqual([2, '0'])
  })

  test('releases the lock when the work fails, and removes a missing file quietly', async () => {
    const { file, path } = setUp()
    const write = withFileLock(path, (lock) => lock.write(join(`${file}-folder`, 'x'), ''))
    await expect(write).rejects.toMatchObject({ code: 'ENOENT' })
    await withFileLock(path, (lock) => lock.remove(`${file}-missing`))
    expect(existsSync(path)).toBe(false)
  })
})

test.each([
  ['no control groups', {}, Infinity],
  ['no quota', { 'sys/fs/cgroup/cpu.max': 'max 100000\n' }, Infinity],
  ['half a core', { 'sys/fs/cgroup/cpu.max': '50000 100000\n' }, 1],
  ['more than the machine has', { 'sys/fs/cgroup/cpu.max': '90000000 1000\n' }, Infinity],
  [
    "a parent group's quota",
    { 'proc/self/cgroup': '0::/pod/app\n', 'sys/fs/cgroup/pod/cpu.max': '100000 100000\n' },
    1,
  ],
  [
    'a version 1 quota',
    {
      'proc/self/cgroup': '5:cpuset:/other\n4:cpu,cpuacct:/app\n',
      'sys/fs/cgroup/cpu/cpu.cfs_quota_us': '-1\n',
      'sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
      'sys/fs/cgroup/cpu/app/cpu.cfs_quota_us': '100000\n',
      'sys/fs/cgroup/cpu/app/cpu.cfs_period_us': '100000\n',
    },
    1,
  ],
])('availableCores with %s', (_, files, cores) => {
  expect(availableCores(tempApp(files).path)).toBe(Math.min(cores, availableParallelism()))
})

test("an app's driver wins over a built-in one, and an unknown name lists both", () => {
  const choices = { kind: 'mail', setting: 'mail.driver', builtIn: ['log', 'smtp'] }
  expect(findDriver('smtp', choices)).toBeUndefined()
  expect(findDriver('smtp', { ...choices, custom: { smtp: Map } })).toBe(Map)
  expect(() => findDriver('stmp', { ...choices, custom: { ses: Map } })).toThrow(
    /TENON_UNKNOWN_DRIVER.*"stmp"[^]*Did you mean "smtp"[^]*mail.driver to one of: log, smtp, ses/,
  )
  expect(() => findDriver('constructor', choices)).toThrow('TENON_UNKNOWN_DRIVER')
})

test('a missing peer is named with its remedy, and a broken one keeps its error', async () => {
  const app = tempApp(
    {
      'node_modules/broken/package.json': { type: 'module', exports: './index.js' },
      'node_modules/broken/index.js': "import 'absent'",
      'main.js': `
        import { importPeer } from '@tenonjs/support/component'
        for (const name of ['@tenonjs/redis', 'broken']) {
          await importPeer(() => import(name), { name, neededBy: 'the store' })
            .catch((error) => console.log(error.code, JSON.stringify(error.message)))
        }`,
    },
    { packages: ['support'] },
  )
  const run = startProcess('node', ['main.js'], app.path)
  await run.waitFor(/TENON_PACKAGE_MISSING.*the store needs @tenonjs\/redis.*`tenon add redis`/)
  await run.waitFor(/ERR_MODULE_NOT_FOUND.*'absent'/)

  const from = ['/nowhere/x.js', join(app.path, 'package.json')]
  expect(resolvePeer({ name: 'broken', neededBy: 'it' }, from)).toMatch(/broken\/index.js$/)
  expect(() => resolvePeer({ name: 'absent', neededBy: 'it' }, from)).toThrow(installHint('absent'))
})
