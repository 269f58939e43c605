// Packs the built packages into a folder: `node internal/pack.js [folder]`.
import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Code, which is skipped, or a link within the repository with its text, file and anchor. */
const CODE_OR_LINK =
  /^```[^]*?^```$|`[^`\n]*`|\[((?:`[^`\n]*`|[^[\]`])*)\]\((?![a-z]+:)([^)#]+)(#[^)]*)?\)/gm
const MANUAL = '../../docs/'

const root = fileURLToPath(new URL('..', import.meta.url))

/** Points each link at `target(file)`. Where that is nothing, only the link's text stays. */
function relink(markdown, target) {
  return markdown.replaceAll(CODE_OR_LINK, (whole, text, file, anchor = '') => {
    if (file === undefined) return whole
    const path = target(file)
    return path ? `[${text}](${path}${anchor})` : text
  })
}

/** The manual has no public address, so a package carries the pages that its README links to. */
function addManualPages(source, copy) {
  const pages = new Set()
  const readme = relink(fs.readFileSync(join(source, 'README.md'), 'utf8'), (file) => {
    if (!file.startsWith(MANUAL)) return undefined
    pages.add(file.slice(MANUAL.length))
    return `docs/${file.slice(MANUAL.length)}`
  })
  fs.writeFileSync(join(copy, 'README.md'), readme)
  fs.mkdirSync(join(copy, 'docs'))
  for (const page of pages) {
    const text = fs.readFileSync(join(root, 'docs', page), 'utf8')
    fs.writeFileSync(
      join(copy, 'docs', page),
      relink(text, (file) => pages.has(file) && file),
    )
  }
}

/** Copies what each package publishes into a workspace of its own, so the checkout stays as it is. */
function stagePackages(stage) {
  fs.writeFileSync(join(stage, 'pnpm-workspace.yaml'), 'packages: [packages/*]\n')
  for (const name of fs.readdirSync(join(root, 'packages'))) {
    const [source, copy] = [root, stage].map((base) => join(base, 'packages', name))
    if (!fs.existsSync(join(source, 'package.json'))) continue
    const manifest = JSON.parse(fs.readFileSync(join(source, 'package.json'), 'utf8'))
    for (const path of manifest.files) {
      fs.cpSync(join(source, path), join(copy, path), { recursive: true })
    }
    fs.copyFileSync(join(root, 'LICENSE'), join(copy, 'LICENSE'))
    manifest.files.push('docs')
    fs.writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest, null, 2))
    // pnpm reads the versions of `workspace:` dependencies from there.
    fs.symlinkSync(join(source, 'node_modules'), join(copy, 'node_modules'), 'junction')
    addManualPages(source, copy)
  }
}

const given = process.argv[2]
// A script runs in the repository's root, but its user means a path from where they typed it.
const folder = given ? resolve(process.env.INIT_CWD ?? '.', given) : join(root, 'tarballs')
const tarballs = () =>
  fs.readdirSync(folder).filter((file) => /^(tenonjs|create-tenon)-.*\.tgz$/.test(file))

fs.mkdirSync(folder, { recursive: true })
for (const file of tarballs()) fs.rmSync(join(folder, file))

const stage = fs.mkdtempSync(join(tmpdir(), 'tenon-pack-'))
try {
  stagePackages(stage)
  const { status, stdout } = spawnSync('pnpm --filter "./packages/*" pack', {
    cwd: stage,
    env: { ...process.env, npm_config_pack_destination: folder },
    shell: true,
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
  })
  console.log(status === 0 ? `Packed ${tarballs().length} tarballs into ${folder}` : stdout)
  process.exitCode = status ?? 1
} finally {
  fs.rmSync(stage, { recursive: true, force: true })
}
