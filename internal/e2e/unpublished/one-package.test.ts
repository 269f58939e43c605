import { test } from 'vitest'
import { expectCacheAloneToWork, expectNoRequestForTenon } from '../src/app-checks.js'
import { Folder } from '../src/folder.js'
import { packed } from '../src/packed.js'

const creator = packed.find(({ folder }) => folder === 'create-tenon')!.tarball

// git-url.test.ts does the same with npm.
test('create-tenon adds one package to a member of a pnpm workspace', async () => {
  const workspace = new Folder('one-package', { CI: 'true' })
  const project = new Folder('one-package/shop', { CI: 'true' })
  workspace.write('pnpm-workspace.yaml', 'packages: [shop]\n')
  project.write('package.json', { name: 'shop', type: 'module' })
  await workspace.run('pnpm install')

  await project.run(`npx -y file:${creator} add cache`)

  await expectCacheAloneToWork(project)
  await workspace.run('rm -r node_modules shop/node_modules && pnpm install --frozen-lockfile')
  await expectCacheAloneToWork(project)
  await expectNoRequestForTenon()
})
