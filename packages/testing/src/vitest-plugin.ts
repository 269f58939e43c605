import { existsSync, realpathSync } from 'node:fs'
import { join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { defaultExclude, type Plugin } from 'vitest/config'

const CODE_FOLDERS = ['app', 'config', 'database', 'routes']

/** How oxc reads a class for type metadata: `typeof User === "undefined" ? Object : User`. */
const TYPE_READ = /(?:typeof [^\s"]+ === "undefined" (?:\|\| )?)+\? Object : [^\s"),\]]+/g

const slashed = (path: string): string => path.replaceAll('\\', '/')

/** Even `typeof` throws for a class that is declared further down. `tenon build` guards it alike. */
const guardMetadata = (code: string): string =>
  code.replaceAll(TYPE_READ, '(() => { try { return $& } catch {} })()')

/**
 * Gives a test that imports `app/x.ts` the module that the app itself loads, `dist/app/x.js`,
 * so that both hold the same classes. It builds the app first, and again in watch mode.
 */
export function tenon(): Plugin {
  let base = ''
  return {
    name: 'tenon',
    enforce: 'pre',
    config({ root = '.', test }) {
      base = slashed(realpathSync(root))
      const escaped = base.replaceAll(/[$()*+.?[\\\]^{|}]/g, '\\$&')
      const inPlace = new RegExp(`${escaped}/(${CODE_FOLDERS.join('|')})/.*\\.[cm]?js$`)
      return {
        resolve: { tsconfigPaths: true },
        oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } },
        test: {
          // A test that lies beside its source is compiled too, and would run twice.
          exclude: [...(test?.exclude ? [] : defaultExclude), 'dist/**', '.tenon-build-*/**'],
          env: { TENON_TEST_APP: base },
          globalSetup: [fileURLToPath(new URL('./vitest-setup.js', import.meta.url))],
          forceRerunTriggers: [...CODE_FOLDERS, 'views'].map((folder) => `${base}/${folder}/**`),
          // Left to Node, which is what loads them for the app.
          server: { deps: { external: [/\/dist\/.*\.[cm]?js$/, inPlace] } },
        },
      }
    },
    async resolveId(source, importer, options) {
      const from = (file: string | undefined): ReturnType<typeof this.resolve> =>
        this.resolve(source, file, { ...options, skipSelf: true })
      // Vite applies `paths` only in files that tsconfig.json includes, which a test seldom is.
      const resolved =
        (await from(importer)) ?? (source.startsWith('.') ? null : await from(`${base}/app/_.ts`))
      if (!resolved?.id.startsWith(`${base}/`) || /\.(test|spec)\.\w+$/.test(resolved.id))
        return resolved
      const file = slashed(relative(base, resolved.id))
      const built = join(base, 'dist', file.replace(/\.([cm]?)tsx?$/, '.$1js'))
      return !file.startsWith('test/') && /\.[cm]?[jt]sx?$/.test(file) && existsSync(built)
        ? slashed(built)
        : resolved
    },
    transform: {
      // After oxc has compiled the classes that a test declares itself.
      order: 'post',
      filter: { code: '_decorateMetadata(' },
      handler: (code) => ({ code: guardMetadata(code), map: null }),
    },
  }
}
