import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import { API, formatDiagnostics } from 'typescript/async'
import { afterAll, expect, test } from 'vitest'
import { examples, pages } from '../src/markdown.js'

// Inside this package, so that the examples' imports resolve to its dependencies.
const work = mkdtempSync(join(import.meta.dirname, '../tenon-test-'))
// One compiler for all pages, so that it parses the packages' types only once.
const compiler = new API({ cwd: work })
afterAll(async () => {
  await compiler.close()
  rmSync(work, { recursive: true, force: true })
})

let previous

async function errorsIn(tsconfig) {
  const { fileNames, options, errors } = await compiler.parseConfigFile(tsconfig)
  const program = await compiler.createProgram(fileNames, options)
  // Not before now: the compiler forgets a parsed file once no program holds it.
  await previous?.dispose()
  previous = program
  const diagnostics = [
    ...errors,
    ...(await program.getSyntacticDiagnostics()),
    ...(await program.getProgramDiagnostics()),
    ...(await program.getGlobalDiagnostics()),
    ...(await program.getSemanticDiagnostics()),
  ]
  return formatDiagnostics(diagnostics, program)
}

// One program for each page, because a module augmentation on one page must not reach another.
// The tutorial needs generated files too. The end-to-end tests build and run it.
const withExamples = pages().filter(
  ({ path, text }) => examples(text).length > 0 && path !== 'docs/tutorial.md',
)

test.each(withExamples)('the examples in $path type-check', async ({ path, text }) => {
  const folder = join(work, path.replaceAll(/[/.]/g, '-'))
  const written = new Set()
  for (const { line, code } of examples(text)) {
    const named = /^\/\/ ([\w./-]+\.ts)\b/.exec(code)?.[1] ?? `line-${line}.ts`
    const file = join(
      folder,
      written.has(named) ? named.replace(/\.ts$/, `-line-${line}.ts`) : named,
    )
    written.add(named)
    mkdirSync(dirname(file), { recursive: true })
    // Padded, so that the compiler's line numbers are the page's.
    writeFileSync(file, '\n'.repeat(line - 1) + code)
  }
  const tsconfig = {
    extends: join(repoRoot, 'apps/skeleton/tsconfig.json'),
    compilerOptions: { noEmit: true, rootDir: '.', moduleDetection: 'force' },
    include: ['.'],
    exclude: [],
  }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig))

  expect(await errorsIn(join(folder, 'tsconfig.json'))).toBe('')
})
