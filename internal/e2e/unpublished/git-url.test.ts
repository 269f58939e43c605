import { rmSync } from 'node:fs'
import { expect, test } from 'vitest'
import {
  expectCacheAloneToWork,
  expectHomePage,
  expectNoRequestForTenon,
} from '../src/app-checks.js'
import { Folder } from '../src/folder.js'
import { commitWorkTree } from '../src/work-tree.js'

test('npx with a git URL makes an app, and adds to a project; both outlive the repository', async () => {
  const repo = await commitWorkTree('git/repo')
  const home = new Folder('git')

  const output = await home.run(`npx -y git+file://${repo.path} my-app --yes 2>&1`)
  expect(output).not.toMatch(/warn.*tenon/)
  expect(output).not.toContain('EBADENGINE')
  expect(output).toMatch(/\[1\/3][^]*\[3\/3][^]*cd my-app\n +npm run dev/)

  const again = await home.run(`npx -y git+file://${repo.path} other --with cache --no-install`)
  expect(again).not.toContain('Building')
  expect(home.read('other/package.json')).toContain('file:vendor/tenonjs-cache.tgz')

  const plain = new Folder('git/plain')
  await plain.run(`npm init -y && npx -y git+file://${repo.path} add cache`)

  rmSync(repo.path, { recursive: true })
  await plain.run('npm ci')
  await expectCacheAloneToWork(plain)

  const app = new Folder('git/my-app')
  expect(app.read('.gitignore')).toContain('node_modules/')
  expect(app.has('.npmignore')).toBe(false)
  expect(app.read('package-lock.json')).not.toMatch(/file:(?!vendor\/)/)
  await expectHomePage(app, 'npm start')
  expect(await app.run('npm test')).toMatch(/Tests +\d+ passed/)
  await expectNoRequestForTenon()
})
