import { cpSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fillFolder, packageName } from './app-folder.js'
import { appManifest } from './app-manifest.js'
import { chooseComponents } from './components.js'
import { choosePackageManager, inWordsOf, type PackageManager } from './package-manager.js'
import { assertTarballs, vendored, vendorTarballs } from './tarballs.js'
import { templateFolder } from './template.js'

export interface ScaffoldOptions {
  /** Components to add: `cache`, `redis`, `database` or `pool`. */
  readonly components?: readonly string[] | undefined
  /** Whose commands the app's Dockerfile and README use. By default, the one that is running. */
  readonly packageManager?: PackageManager | undefined
  /** A folder of Tenon's tarballs, which the app then carries and uses instead of a registry. */
  readonly tarballs?: string | undefined
}

/** Writes a new app into a folder that is new or empty. It installs nothing. */
export function scaffold(folder: string, options: ScaffoldOptions = {}): void {
  const app = resolve(folder)
  const components = chooseComponents(options.components ?? [])
  const manager = choosePackageManager(options.packageManager)
  const { tarballs } = options
  if (tarballs !== undefined) assertTarballs(tarballs)

  const edit = (file: string, change: (text: string) => string): void =>
    writeFileSync(join(app, file), change(readFileSync(join(app, file), 'utf8')))

  fillFolder(app, () => {
    cpSync(templateFolder, app, { recursive: true })
    renameSync(join(app, '_gitignore'), join(app, '.gitignore'))
    const settings = components.flatMap(({ env }) => (env ? `\n${env.join('\n')}\n` : []))
    edit('.env.example', (text) => text + settings.join(''))

    const manifest = appManifest(packageName(app), components, tarballs !== undefined)
    if (tarballs !== undefined) {
      vendorTarballs(tarballs, app)
      edit('Dockerfile', (text) =>
        text.replace(/^COPY package.*\n/m, '$&COPY .npmrc ./\nCOPY vendor vendor\n'),
      )
      edit('README.md', (text) =>
        text.replaceAll(
          /(?<=install )@tenonjs\/([\w-]+)/g,
          (_, name: string) => `./${vendored(name)}`,
        ),
      )
    }
    edit('package.json', () => `${JSON.stringify(manifest, null, 2)}\n`)
    for (const file of ['Dockerfile', 'README.md', 'views/home.eta']) {
      edit(file, (text) => inWordsOf(manager, text))
    }
  })
}
