import { spawnSync } from 'node:child_process'
import { ScaffoldError } from './scaffold-error.js'

/** A package manager that a new app can use. */
export type PackageManager = 'npm' | 'pnpm'

const INSTALL_LIMIT_MS = 15 * 60_000

// An app cannot be built without its dev dependencies, whatever NODE_ENV says.
const INSTALL = { npm: 'npm install --include=dev', pnpm: 'pnpm install --prod=false' }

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
    'Choose npm or pnpm.',
  )
}

export function install(manager: PackageManager, folder: string): void {
  // Through a shell, because on Windows both programs are batch files.
  const { status, error } = spawnSync(INSTALL[manager], {
    cwd: folder,
    shell: true,
    stdio: 'inherit',
    timeout: INSTALL_LIMIT_MS,
  })
  if (status === 0) return
  throw new ScaffoldError(
    'TENON_INSTALL_FAILED',
    `${manager} ${error ? 'did not finish within 15 minutes' : "could not install the app's dependencies"}`,
    `The app's files are in ${folder}. Mend what is reported above, then run \`${manager} install\` there.`,
    error,
  )
}
