import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { inspect, parseEnv } from 'node:util'
import { SCOPE, select, type Component, type Ranges, type Selection } from './components.js'
import { workspaceRoot, type PackageManager } from './package-manager.js'
import { ancestors, type ProjectFiles } from './project-files.js'
import { blockRegistry, overrideForPnpm, vendored, vendorTarballs } from './tarballs.js'

const DEV_ONLY = ['@tenonjs/testing', 'vitest']

export interface EditOptions {
  readonly manager: PackageManager
  /** A folder of Tenon's tarballs, for those that vendor/ lacks. */
  readonly tarballs?: string | undefined
  /** A new app has no data, and takes nothing from the variables and packages around it. */
  readonly newApp?: boolean
}

export interface Edited extends Selection {
  /** The packages that are new in package.json. */
  readonly added: readonly string[]
  readonly vendored: boolean
  /** A line for each other change. */
  readonly changes: readonly string[]
  /** What the user has to do by hand. */
  readonly todo: readonly string[]
}

export function listedPackages(files: ProjectFiles): Ranges {
  const { dependencies, devDependencies, optionalDependencies } = files.manifest()
  return { ...optionalDependencies, ...devDependencies, ...dependencies }
}

export const sortedByName = (ranges: Ranges): Ranges =>
  Object.fromEntries(Object.entries(ranges).toSorted(([a], [b]) => a.localeCompare(b, 'en')))

export const isTenonApp = (files: ProjectFiles): boolean => '@tenonjs/core' in listedPackages(files)

/** Whether a package is installed, perhaps only as another's dependency. */
function isPresent(files: ProjectFiles, name: string): boolean {
  return ancestors(files.folder).some((folder) =>
    ['node_modules', 'node_modules/.pnpm/node_modules'].some((modules) =>
      files.has(join(folder, modules, name)),
    ),
  )
}

/** Adds components to a project's files. It installs nothing, and changes nothing a second time. */
export function editProject(
  files: ProjectFiles,
  names: readonly string[],
  { manager, tarballs, newApp }: EditOptions,
): Edited {
  const listed = listedPackages(files)
  // A project keeps taking Tenon from where it already does.
  const specs = Object.entries(listed).flatMap(([name, spec]) =>
    name.startsWith(SCOPE) ? spec : [],
  )
  const fromVendor =
    specs.length > 0 ? specs.some((spec) => spec.startsWith('file:')) : tarballs !== undefined
  const selection = select(names, {
    listed: Object.keys(listed),
    variables: newApp ? {} : { ...parseEnv(files.read('.env').trim()), ...process.env },
    vendored: fromVendor,
  })

  const ranges = { ...selection.libraries }
  const workspaceSpec = specs.find((spec) => spec.startsWith('workspace:'))
  for (const one of selection.components) {
    ranges[one.name] = fromVendor ? `file:${vendored(one)}` : (workspaceSpec ?? `^${one.version}`)
  }
  const added = Object.keys(ranges).filter((name) => !(name in listed))
  const fresh = selection.components.filter(({ name }) => added.includes(name))
  if (fromVendor && fresh.length > 0) {
    const root = workspaceRoot(files)
    vendorTarballs(files, fresh, tarballs)
    blockRegistry(files, root)
    if (manager === 'pnpm') overrideForPnpm(files, root, selection.components)
  }
  files.editManifest((manifest) => {
    for (const name of added) {
      const key = DEV_ONLY.includes(name) ? 'devDependencies' : 'dependencies'
      manifest[key] = sortedByName({ ...manifest[key], [name]: ranges[name]! })
    }
  })

  const changes: string[] = []
  const todo = selection.toSet.map(
    (name) => `Set ${name} in .env, to use the driver that you chose.`,
  )
  if (isTenonApp(files)) {
    const variables = selection.toSetUp.flatMap((one) => addVariables(files, one))
    if (variables.length > 0) changes.push(`Added ${variables.join(', ')} to .env.example`)
    const wanted = selection.toSetUp.flatMap(({ add }) => add.secrets ?? [])
    const secrets = newApp ? ['APP_KEY', ...wanted] : wanted.filter((name) => !process.env[name])
    for (const name of secrets) {
      if (addSecret(files, name)) changes.push(`Wrote a random ${name} to .env`)
    }
    // An app that already ran the component keeps its settings, and so the meaning of its data.
    for (const { add } of fresh.filter(({ name }) => newApp || !isPresent(files, name))) {
      for (const [section, value] of Object.entries(add.config ?? {})) {
        const setting = `${section}: ${inspect(value, { depth: null, compact: true, breakLength: Infinity })}`
        const file = addConfig(files, section, setting)
        if (file) changes.push(`Added ${setting} to ${file}`)
        else todo.push(`If the app has no data there yet, add this to its config: ${setting}`)
      }
    }
  }
  return { ...selection, added, vendored: fromVendor, changes, todo }
}

/** Appends the variables that .env.example lacks, each with the comments above it. */
function addVariables(files: ProjectFiles, { add }: Component): string[] {
  const text = files.read('.env.example')
  const blocks = [...(add.env ?? []).join('\n').matchAll(/^(?:#.*\n)*(\w+)=.*/gm)]
  const missing = blocks.filter(
    ([, name]) => !new RegExp(`^[#\\s]*(export +)?${name} *=`, 'm').test(text),
  )
  const lines = missing.map(([block]) => block)
  if (lines.length > 0) files.append('.env.example', lines)
  return missing.map(([, name]) => name!)
}

/** Gives a variable that is missing or empty in .env a random value, and keeps that file out of git. */
function addSecret(files: ProjectFiles, name: string): boolean {
  if (parseEnv(files.read('.env').trim())[name]) return false
  const assignment = `${name}=${randomBytes(32).toString('hex')}`
  const empty = new RegExp(`^([ \\t]*(?:export +)?)${name} *=.*`, 'gm')
  if (!files.has('.env')) files.write('.env', Buffer.of(), 0o600)
  if (empty.test(files.read('.env')))
    files.edit('.env', (text) => text.replace(empty, `$1${assignment}`))
  else files.append('.env', [assignment])
  if (!/^(\/|\*|\*\*\/)?\.env\*?\s*$/m.test(files.read('.gitignore')))
    files.append('.gitignore', ['.env'])
  return true
}

/**
 * Writes a section into config/config.ts, where `vendor:publish --force` cannot overwrite it.
 * @returns the file, or `undefined` if the app has that section or the file has an unusual form.
 */
function addConfig(files: ProjectFiles, section: string, setting: string): string | undefined {
  const existing = (stem: string): string | undefined =>
    ['.ts', '.mts', '.js', '.mjs', '.cjs', '.json', '']
      .map((ending) => stem + ending)
      .find((file) => files.has(file))
  if (existing(`config/autoload/${section}`)) return undefined

  const file =
    existing('config/config') ?? `config/config.${files.has('tsconfig.json') ? 'ts' : 'js'}`
  const text = files.has(file) ? files.read(file) : 'export default {\n}\n'
  const opening = /^export default \{$/m
  if (!opening.test(text) || new RegExp(`^\\s+['"]?${section}\\b`, 'm').test(text)) return undefined
  files.edit(file, (current) =>
    (current || text).replace(opening, (line) => `${line}\n  ${setting},`),
  )
  return file
}
