import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { TenonError } from '@tenonjs/contracts'

const LIMIT_MS = 10 * 60_000

/** The app's own `tsc`, if TypeScript is installed. */
export function findCompiler(base: string): string | undefined {
  try {
    const manifest = createRequire(join(base, 'package.json')).resolve('typescript/package.json')
    return join(dirname(manifest), 'bin/tsc')
  } catch {
    return undefined
  }
}

/** Compiles the app into `outDir`, and throws with the compiler's report if it finds errors. */
export async function compile(compiler: string, base: string, outDir: string): Promise<void> {
  const flags = {
    project: 'tsconfig.json',
    rootDir: '.',
    outDir,
    noEmit: 'false',
    incremental: 'false',
    pretty: String(process.stderr.isTTY === true && process.stderr.hasColors()),
  }
  const args = Object.entries(flags).flatMap(([flag, value]) => [`--${flag}`, value])
  const child = spawn(process.execPath, [compiler, ...args], { cwd: base, timeout: LIMIT_MS })
  let report = ''
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (chunk: string) => (report += chunk))
  }
  const [code] = (await once(child, 'close')) as [number | null]
  if (code === 0) return
  throw new TenonError('TENON_BUILD_FAILED', 'the app does not compile', {
    details: [report.trim() || 'The compiler was stopped, or ran for over 10 minutes.'],
  })
}
