import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { ScaffoldError } from '../scaffold-error.js'
import { ancestors, type ProjectFiles } from './project-files.js'

/** A package manager that a new app can use. */
export type PackageManager = 'npm' | 'pnpm'

const INSTALL_LIMIT_MS = 15 * 60_000
const PROGRESS_INTERVAL_MS = 5000

// An app cannot be built without its dev dependencies, whatever NODE_ENV says.
const INSTALL = { npm: 'npm install --include=dev', pnpm: 'pnpm install --prod=false' }

const LOCK_FILES = {
  'pnpm-lock.yaml': 'pnpm',
  'package-lock.json': 'npm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
}

/** The template is written for npm. These are the pnpm equivalents of its commands. */
const PNPM_COMMANDS = [
  ['package*.json', 'package.json pnpm-*.yaml'],
  ['RUN npm ci', 'RUN npx -y pnpm@10 install --frozen-lockfile'],
  ['npm run build && npm prune --omit=dev', 'npm run build && CI=true npx -y pnpm@10 prune --prod'],
  [/(?<=^|[`>])npm install(?= \S)/gm, 'pnpm add'],
  [/(?<=^|[`>])(npm run|npm|npx) /gm, 'pnpm '],
] as const

export function translateCommands(manager: PackageManager, text: string): string {
  if (manager === 'npm') return text
  return PNPM_COMMANDS.reduce((result, [from, to]) => result.replaceAll(from, to), text)
}

/** The one that is named, or else the one that started this program. */
export function choosePackageManager(name: string | undefined): PackageManager {
  name ??= process.env.npm_config_user_agent?.startsWith('pnpm/') ? 'pnpm' : 'npm'
  if (name === 'npm' || name === 'pnpm') return name
  throw new ScaffoldError(
    'TENON_SCAFFOLD_USAGE',
    `${JSON.stringify(name)} is not a supported package manager`,
    'Choose npm or pnpm with --pm.',
  )
}

/** The folder that holds a project's lock file and settings: its own, or its workspace's. */
export function workspaceRoot(files: ProjectFiles): string {
  if (Object.keys(LOCK_FILES).some((file) => files.has(file))) return files.folder
  const isRoot = (folder: string): boolean =>
    files.has(join(folder, 'pnpm-workspace.yaml')) || files.manifest(folder).workspaces != null
  return ancestors(files.folder).find(isRoot) ?? files.folder
}

/** The name of the package manager that a project already uses, if its files tell. */
export function detectPackageManager(files: ProjectFiles): string | undefined {
  const root = workspaceRoot(files)
  const locked = Object.entries(LOCK_FILES).find(([file]) => files.has(join(root, file)))?.[1]
  return files.manifest(root).packageManager?.split('@')[0] ?? locked
}

/** Installs what package.json lists. If that fails, the error has `hint`. */
export async function install(
  manager: PackageManager,
  folder: string,
  hint: string,
): Promise<void> {
  console.log(`Installing its dependencies with ${manager}...`)
  const started = Date.now()
  // Through a shell, because on Windows both programs are batch files.
  const child = spawn(INSTALL[manager], {
    cwd: folder,
    shell: true,
    stdio: 'inherit',
    timeout: INSTALL_LIMIT_MS,
    // In CI, pnpm would refuse to update its lock file.
    env: { ...process.env, npm_config_frozen_lockfile: manager === 'pnpm' ? 'false' : undefined },
  })
  // pnpm always reports its progress. npm has only a spinner, on a terminal outside CI.
  const silent = manager === 'npm' && (!process.stderr.isTTY || process.env.CI !== undefined)
  const report = (): void =>
    console.log(`  still installing (${Math.round((Date.now() - started) / 1000)}s)`)
  const progress = silent ? setInterval(report, PROGRESS_INTERVAL_MS) : undefined
  const [code] = await once(child, 'exit').finally(() => clearInterval(progress))
  if (code === 0) return
  const failure = child.killed
    ? 'did not finish within 15 minutes'
    : 'could not install the dependencies'
  throw new ScaffoldError('TENON_INSTALL_FAILED', `${manager} ${failure}`, hint)
}
