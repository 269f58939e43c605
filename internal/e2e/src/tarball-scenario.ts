import { cpSync, renameSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect, inject, test } from 'vitest'
import {
  expectCacheToWork,
  expectDatabaseToBeAdded,
  expectHomePage,
  expectImageToServe,
  expectNoRequestForTenon,
} from './app-checks.js'
import { Folder } from './folder.js'
import { packed } from './packed.js'

export interface TarballScenario {
  readonly manager: 'npm' | 'pnpm'
  readonly add: string
  /** What the manual says to run after the tarballs in vendor/ are replaced. */
  readonly refresh: string
  readonly env?: Record<string, string>
}

/** The life of an app that was made from tarballs. Each test goes on from the one before. */
export function tarballScenario({ manager, add, refresh, env }: TarballScenario): void {
  const home = new Folder(`${manager}-home`, env)
  const app = new Folder(`${manager}-from-tarballs`, env)
  const creator = basename(packed.find(({ folder }) => folder === 'create-tenon')!.tarball)

  test('the app serves after it has moved and the tarballs are gone', async () => {
    // npx installs into a folder that follows from this path, so scenarios that run at once need their own.
    const tarballs = `tarballs-for-${manager}`
    cpSync(inject('tarballs'), join(home.path, tarballs), { recursive: true })
    const output = await home.run(
      `npx -y file:${tarballs}/${creator} my-app --yes --pm ${manager} 2>&1`,
    )
    expect(output).not.toContain('Unsupported engine')
    renameSync(join(home.path, 'my-app'), app.path)
    rmSync(home.path, { recursive: true })

    expect(app.has('node_modules/@tenonjs/redis')).toBe(false)
    await expectHomePage(app, `${manager} run dev`)
  })

  test('components are added from vendor/', async () => {
    await expect(app.run(`${add} @tenonjs/cache`)).rejects.toThrow('ERR_INVALID_URL')
    await app.run(`${add} ./vendor/tenonjs-cache.tgz`)
    await expectCacheToWork(app, manager)

    await expectDatabaseToBeAdded(app, manager)
    await app.run(`${add} ./vendor/tenonjs-redis.tgz`)
    const config = JSON.parse(await app.run('node_modules/.bin/tenon config:show --json')) as object
    expect(Object.keys(config)).toEqual(expect.arrayContaining(['redis', 'database']))
  })

  test('newer tarballs replace the installed ones', async () => {
    for (const name of ['support', 'view']) {
      const tarball = `vendor/tenonjs-${name}.tgz`
      await app.run(
        `tar xzf ${tarball} && touch package/newer && tar czf ${tarball} package && rm -r package`,
      )
    }
    await app.run(refresh)

    const found = await app.run('find node_modules -name newer')
    expect(found).toContain('@tenonjs/support/newer')
    expect(app.has('node_modules/@tenonjs/view/newer')).toBe(true)
  })

  test("the Dockerfile's steps give a pruned app that serves and stops", () =>
    expectImageToServe(app))

  test('no registry was asked for a Tenon package', expectNoRequestForTenon)
}
