import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import { expect, inject, test } from 'vitest'
import { Folder, type Served } from '../src/folder.js'
import { packed } from '../src/packed.js'

const SERVES = /^npm run dev$|tenon start$/

/** Runs each `sh` block of a text, and writes every other block to the file that its first line names. */
async function follow(
  text: string,
  start: Folder,
  whileServing: (server: Served) => Promise<void>,
) {
  let folder = start
  for (const [, language, code = ''] of text.matchAll(/^```(\w+)\n([^]*?)^```$/gm)) {
    if (language !== 'sh') {
      const [, path = '', suffix] = /^\S+ (?:\/\* )?([\w./-]+)(?:…(\S+))?/.exec(code)!
      const generated =
        suffix && readdirSync(join(folder.path, path)).find((name) => name.endsWith(suffix))!
      folder.write(path + (generated ?? ''), code)
      continue
    }
    for (const command of code.trim().split('\n')) {
      if (command.startsWith('cd '))
        folder = new Folder(join(basename(folder.path), command.slice(3)))
      else if (SERVES.test(command)) await whileServing(await folder.serve(`exec ${command}`))
      else await folder.run(command)
    }
  }
  return folder
}

test('the tutorial leads from an empty folder to a deployed app', async () => {
  const home = new Folder('tutorial')
  cpSync(inject('tarballs'), join(home.path, 'tarballs-for-tutorial'), { recursive: true })
  const creator = basename(packed.find(({ folder }) => folder === 'create-tenon')!.tarball)
  // A git URL gives the same app a minute later, and has a test of its own.
  const [developing = '', deploying = ''] = readFileSync(join(repoRoot, 'docs/tutorial.md'), 'utf8')
    .replace('git+file:///path/to/tenon', `file:tarballs-for-tutorial/${creator}`)
    .split('## Deploy it')
  const pages: string[] = []
  async function visit(server: Served) {
    pages.push(await server.get('/register'), await server.get('/links'))
    await server.kill()
  }

  const app = await follow(developing, home, visit)
  const server = new Folder('tutorial-server')
  const filter = (path: string) => !/\/(node_modules|storage|dist|\.env)$/.test(path)
  cpSync(app.path, server.path, { recursive: true, filter })
  await follow(deploying, server, visit)

  const served = [
    expect.stringContaining('Create an account'),
    expect.stringContaining('not signed in'),
  ]
  expect(pages).toEqual([...served, ...served])
  expect(server.has('node_modules/typescript')).toBe(false)
})
