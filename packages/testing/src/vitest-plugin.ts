import { existsSync } from 'node:fs'
import { join, relative, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { defaultExclude, type Plugin } from 'vitest/config'

const CODE_FOLDERS = ['app', 'config', 'database', 'routes']

const slashed = (path: string): string => path.replaceAll('\\', '/')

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
      base = slashed(resolve(root))
      const escaped = base.replaceAll(/[$()*+.?[\\\]^{|}]/g, '\\$&')
      const inPlace = new RegExp(`${escaped}/(${CODE_FOLDERS.join('|')})/.*\\.[cm]?js$`)
      return {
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
      const resolved = await this.resolve(source, importer, { ...options, skipSelf: true })
      if (!resolved?.id.startsWith(`${base}/`) || /\.(test|spec)\.\w+$/.test(resolved.id))
        return resolved
      const file = slashed(relative(base, resolved.id))
      const built = join(base, 'dist', file.replace(/\.([cm]?)ts$/, '.$1js'))
      return !file.startsWith('test/') && /\.[cm]?[jt]s$/.test(file) && existsSync(built)
        ? slashed(built)
        : resolved
    },
  }
}
