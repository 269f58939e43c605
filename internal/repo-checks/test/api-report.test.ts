import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { repoRoot, tempApp } from '@tenonjs-internal/test-support/temp-app'
import { expect, test } from 'vitest'
import { apiReport } from '../src/api/api-report.js'
import { packages } from '../src/packages.js'

const reports = join(repoRoot, 'api')

test.each(packages)(
  'the report of $folder in api/ is up to date (`pnpm api:report` rewrites it)',
  async (one) => {
    await expect(apiReport(one)).toMatchFileSnapshot(join(reports, `${one.folder}.txt`))
  },
)

test('no report outlives its package', () => {
  const expected = packages.map(({ folder }) => `${folder}.txt`)
  expect(readdirSync(reports).filter((file) => !expected.includes(file))).toEqual([])
})

test('a report holds what users can reach, and nothing else', () => {
  const { path } = tempApp({
    'index.d.ts': `export { open, type Door as Gate } from './door.js';
export { Config } from 'other';`,
    'door.d.ts': `import type { Key } from './key.js';
/** A door. */
export declare class Door {
    #private;
    /** Its key. */
    key: Key;
}
export declare function open(): import('./key.js').Lock;
export declare function open(unused: true): void;
export declare const unused: 1;`,
    'key.d.ts': `export type Key = string;
export type Lock = number;
declare module 'other' {}`,
  })
  const exports = { '.': { types: 'index.d.ts' }, './internal': { types: 'door.d.ts' } }

  const report = apiReport({ folder: 'x', path, manifest: { name: 'x', exports } })

  expect(report.trim().split('\n\n').slice(1)).toEqual([
    '// ==== x ====',
    "export { Config } from 'other';",
    'class Door {\n    key: Key;\n}\nexport type { Door as Gate };',
    'export function open(): Lock;\nexport function open(unused: true): void;',
    '// ==== Not exported, but part of the above ====',
    "declare module 'other' {}",
    'type Key = string;',
    'type Lock = number;',
  ])
})
