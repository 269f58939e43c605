// Copies apps/skeleton, the template's one source, into this package.
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

const skeleton = fileURLToPath(new URL('../../../apps/skeleton', import.meta.url))
const template = fileURLToPath(new URL('../template', import.meta.url))

/** What running the skeleton in a checkout leaves in it. */
const LOCAL =
  /^(node_modules|dist|coverage|\.turbo|\.tenon-.*|\.env(?!\.example$).*|storage\/(?!\.gitkeep$).*|.*\.log)$/

rmSync(template, { recursive: true, force: true })
cpSync(skeleton, template, {
  recursive: true,
  filter: (path) => !LOCAL.test(relative(skeleton, path).replaceAll(sep, '/')),
})

// npm would leave .gitignore out of this package. In a clone that npm made, it is called .npmignore.
const ignore = join(
  template,
  existsSync(join(template, '.npmignore')) ? '.npmignore' : '.gitignore',
)
const rules = readFileSync(ignore, 'utf8').replace(/\n#.*\n!\.gitignore\n/, '')
writeFileSync(join(template, '_gitignore'), rules)
rmSync(ignore)
