import { dirname, join, resolve } from 'node:path'
import { cancel, isCancel, multiselect, text } from '@clack/prompts'
import { HELP, readArguments, usageError, type Arguments } from './arguments.js'
import { addComponents, setUp } from './installer/add.js'
import { shortName } from './installer/components.js'
import { choosePackageManager, install, translateCommands } from './installer/package-manager.js'
import { ProjectFiles } from './installer/project-files.js'
import { ScaffoldError } from './scaffold-error.js'
import { assertEmpty, writeApp } from './scaffold.js'
import { optionalComponents, packageRoot, tenonVersion } from './template.js'

const DEFAULT_FOLDER = 'my-app'

function answered<T>(answer: T): Exclude<T, symbol> {
  if (!isCancel(answer)) return answer as Exclude<T, symbol>
  cancel('Nothing was created.')
  process.exit(130)
}

async function askFolder(): Promise<string> {
  const message = 'Where should the app go?'
  return answered(
    await text({ message, placeholder: DEFAULT_FOLDER, defaultValue: DEFAULT_FOLDER }),
  )
}

async function askComponents(): Promise<string[]> {
  return answered(
    await multiselect({
      message: 'HTTP, sessions and views are included. Which components do you want besides?',
      options: optionalComponents.map((one) => ({
        value: one.name,
        label: `${shortName(one)}: ${one.description}`,
      })),
      required: false,
    }),
  )
}

/** The folder of the tarball that npm installed this program from, if it did. */
function ownTarballFolder(): string | undefined {
  const installer = new ProjectFiles(join(packageRoot, '../..'))
  const spec = installer.manifest().dependencies?.['create-tenon'] ?? ''
  const tarball = /^file:(.+\.tgz)$/.exec(spec)?.[1]
  return tarball && dirname(resolve(installer.folder, tarball))
}

function cdCommand(folder: string): string {
  const path = folder.startsWith('-') ? `./${folder}` : folder
  return `cd ${/^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`}`
}

async function createApp(args: Arguments, tarballs: string | undefined): Promise<void> {
  const packageManager = choosePackageManager(args.pm)
  const asks = !args.yes && process.stdin.isTTY && process.stdout.isTTY
  const installs = !args['no-install']

  const folder = args.folder ?? (asks ? await askFolder() : undefined)
  if (folder === undefined) throw usageError('name the folder for the new app')
  assertEmpty(folder)
  const components = args.components ?? (asks ? await askComponents() : [])

  const edited = writeApp(folder, { components, packageManager, tarballs })
  const files = new ProjectFiles(folder)
  console.log(`Wrote the app to ${files.folder}`)
  if (installs) {
    const hint = `The app's files are in ${files.folder}. Mend what is reported above, then run \`${packageManager} install\` there.`
    await install(packageManager, files.folder, hint)
  }
  const steps = setUp(files, edited, packageManager, installs)
  if (steps.length > 0) console.log(`\nFor its components:\n  ${steps.join('\n  ')}`)

  const next = [
    ...(files.folder === process.cwd() ? [] : [cdCommand(folder)]),
    ...(installs ? [] : [`${packageManager} install`]),
    translateCommands(packageManager, 'npm run dev'),
  ]
  console.log(
    `\nYour app is ready. To serve it on http://127.0.0.1:9501:\n\n  ${next.join('\n  ')}\n`,
  )
}

async function main(): Promise<void> {
  const args = readArguments(process.argv.slice(2))
  if (args.help || args.version) return console.log(args.help ? HELP : tenonVersion)
  const tarballs = args.tarballs ?? ownTarballFolder()
  if (!args.add) return createApp(args, tarballs)
  const options = { packageManager: args.pm, tarballs, install: !args['no-install'] }
  return addComponents(process.cwd(), args.add, options)
}

try {
  await main()
} catch (error) {
  console.error(error instanceof ScaffoldError ? error.message : error)
  process.exitCode = 1
}
