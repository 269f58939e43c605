import { resolve } from 'node:path'
import { HELP, readArguments, usageError } from './arguments.js'
import { choosePackageManager, install, translateCommands } from './package-manager.js'
import { askComponents, askFolder } from './questions.js'
import { ScaffoldError } from './scaffold-error.js'
import { assertEmpty, scaffold } from './scaffold.js'
import { ownTarballFolder } from './tarballs.js'
import { tenonVersion } from './template.js'

function cdCommand(folder: string): string {
  const path = folder.startsWith('-') ? `./${folder}` : folder
  return `cd ${/^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`}`
}

async function main(): Promise<void> {
  const args = readArguments(process.argv.slice(2))
  if (args.help || args.version) return console.log(args.help ? HELP : tenonVersion)
  const packageManager = choosePackageManager(args.pm)
  const asks = !args.yes && process.stdin.isTTY && process.stdout.isTTY

  const folder = args.folder ?? (asks ? await askFolder() : undefined)
  if (folder === undefined) throw usageError('name the folder for the new app')
  assertEmpty(folder)
  const components = args.components ?? (asks ? await askComponents() : [])

  scaffold(folder, { components, packageManager, tarballs: args.tarballs ?? ownTarballFolder() })
  console.log(`Wrote the app to ${resolve(folder)}`)
  if (!args['no-install']) {
    console.log(`Installing its dependencies with ${packageManager}...`)
    install(packageManager, resolve(folder))
  }

  const next = [
    ...(resolve(folder) === process.cwd() ? [] : [cdCommand(folder)]),
    ...(args['no-install'] ? [`${packageManager} install`] : []),
    translateCommands(packageManager, 'npm run dev'),
  ]
  console.log(
    `\nYour app is ready. To serve it on http://127.0.0.1:9501:\n\n  ${next.join('\n  ')}\n`,
  )
}

try {
  await main()
} catch (error) {
  console.error(error instanceof ScaffoldError ? error.message : error)
  process.exitCode = 1
}
