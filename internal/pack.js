// Packs the built packages into a folder: `node internal/pack.js [folder]`.
import { spawnSync } from 'node:child_process'
import { mkdirSync, readdirSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const given = process.argv[2]
// A script runs in the repository's root, but its user means a path from where they typed it.
const folder = given ? resolve(process.env.INIT_CWD ?? '.', given) : join(root, 'tarballs')
const tarballs = () =>
  readdirSync(folder).filter((file) => /^(tenonjs|create-tenon)-.*\.tgz$/.test(file))

mkdirSync(folder, { recursive: true })
for (const file of tarballs()) rmSync(join(folder, file))

const { status, stdout } = spawnSync('pnpm --filter "./packages/*" pack', {
  cwd: root,
  env: { ...process.env, npm_config_pack_destination: folder },
  shell: true,
  stdio: ['ignore', 'pipe', 'inherit'],
  encoding: 'utf8',
})
console.log(status === 0 ? `Packed ${tarballs().length} tarballs into ${folder}` : stdout)
process.exitCode = status ?? 1
