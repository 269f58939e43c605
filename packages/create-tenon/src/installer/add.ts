import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { ScaffoldError } from '../scaffold-error.js'
import { assertKnown, shortName, type Component } from './components.js'
import { editProject, isTenonApp, listedPackages, type Edited } from './edit-project.js'
import {
  choosePackageManager,
  detectPackageManager,
  install,
  translateCommands,
  type PackageManager,
} from './package-manager.js'
import { ancestors, ProjectFiles } from './project-files.js'

const COMMAND_LIMIT_MS = 15 * 60_000

export interface AddOptions {
  /** By default, the one that the project uses. */
  readonly packageManager?: string | undefined
  /** A folder of Tenon's tarballs, for those that vendor/ lacks. */
  readonly tarballs?: string | undefined
  /** `false` writes the files only. */
  readonly install?: boolean | undefined
}

/** Adds components to the project that `folder` is in, and prints what it does. */
export async function addComponents(
  folder: string,
  names: readonly string[],
  options: AddOptions = {},
): Promise<void> {
  assertKnown(names)
  const files = findProject(folder)
  const manager = choosePackageManager(options.packageManager ?? detectPackageManager(files))
  const installs = options.install !== false
  let edited: Edited
  try {
    edited = editProject(files, names, { manager, tarballs: options.tarballs })
    const { added, components, libraries } = edited
    if (added.length > 0)
      console.log(`Adding ${added.join(', ')} to ${join(files.folder, 'package.json')}`)
    const needed = [...components.map(({ name }) => name), ...Object.keys(libraries)]
    if (installs && (added.length > 0 || needed.some((name) => !installedAt(files, name)))) {
      const hint = 'Your files are as they were. Mend what is reported above, and try again.'
      await install(manager, files.folder, hint)
    } else if (!files.changed) console.log(`The project already has ${names.join(', ')}.`)
  } catch (cause) {
    files.rollBack()
    if (cause instanceof ScaffoldError) throw cause
    const summary = `cannot change the project: ${(cause as Error).message}`
    throw new ScaffoldError('TENON_ADD_REFUSED', summary, 'Your files are as they were.', cause)
  }
  for (const line of edited.changes) console.log(line)

  const steps = [
    ...(installs ? [] : [`Run \`${manager} install\`.`]),
    ...setUp(files, edited, manager, installs),
    ...(edited.vendored && edited.added.length > 0 && !isTenonApp(files)
      ? ['Commit vendor/ and .npmrc: the project installs Tenon from there.']
      : []),
  ]
  if (steps.length > 0) console.log(`\nNext:\n  ${steps.join('\n  ')}`)
}

/** Writes the components' migrations if they are installed, and returns what is left to do. */
export function setUp(
  files: ProjectFiles,
  { toSetUp, named, todo }: Edited,
  manager: PackageManager,
  installed: boolean,
): string[] {
  const listed = listedPackages(files)
  if (!isTenonApp(files) || !('@tenonjs/cli' in listed)) {
    return [...todo, ...named.map(({ name }) => `Read node_modules/${name}/README.md.`)]
  }
  const steps = [...todo]
  const tables = '@tenonjs/database' in listed ? toSetUp.filter(({ add }) => add.table) : []
  for (const one of tables) {
    if (installed) writeMigration(files, one)
    else steps.push(`Write its migration with \`tenon ${shortName(one)}:table\`.`)
  }
  if (tables.length > 0) steps.push('Create the tables with `tenon migrate`.')
  steps.push(...toSetUp.flatMap(({ add }) => add.next ?? []))
  const publisher = named.find(({ publishes }) => publishes)
  if (publisher) {
    const command = `tenon vendor:publish ${shortName(publisher)}`
    steps.push(`To change a component's settings, publish them: \`${command}\`.`)
  }
  return steps.map((step) => translateCommands(manager, step.replaceAll('`tenon ', '`npx tenon ')))
}

/** In a new process, which finds the component that was just installed. */
function writeMigration(files: ProjectFiles, component: Component): void {
  const command = `${shortName(component)}:table`
  console.log(`Running tenon ${command}...`)
  const bin = join(installedAt(files, '@tenonjs/cli') ?? '', 'bin/tenon.js')
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [bin, command], {
    cwd: files.folder,
    encoding: 'utf8',
    timeout: COMMAND_LIMIT_MS,
  })
  if (status === 0) return console.log(stdout.split('\n')[0])
  if (stderr?.includes('TENON_MIGRATION_EXISTS'))
    return console.log('Kept its migration: it exists.')
  console.error(error?.message ?? stderr)
  throw new ScaffoldError(
    'TENON_INSTALL_FAILED',
    `${component.name} is installed, but its migration could not be written`,
    `Mend what is reported above, then run \`tenon ${command}\` and \`tenon migrate\`.`,
  )
}

function installedAt(files: ProjectFiles, name: string): string | undefined {
  return ancestors(files.folder)
    .map((folder) => join(folder, 'node_modules', name))
    .find((path) => files.has(path))
}

function findProject(start: string): ProjectFiles {
  const here = new ProjectFiles(start)
  const folder = ancestors(here.folder).find((one) => here.has(join(one, 'package.json')))
  if (folder) return new ProjectFiles(folder)
  throw new ScaffoldError(
    'TENON_APP_NOT_FOUND',
    `no package.json in ${here.folder} or above it`,
    "Run this in a project's folder. `npm init -y` makes one.",
  )
}
