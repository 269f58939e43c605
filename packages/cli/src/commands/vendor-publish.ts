import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join, relative, resolve } from 'node:path'
import { TenonError, type AppPaths } from '@tenonjs/contracts'
import { findPublishers, type Publisher } from '@tenonjs/core/internal'
import { nearestName } from '@tenonjs/support'
import { installHint } from '@tenonjs/support/component'
import { pathExists, whyNotWritable, writeFileAtomic } from '@tenonjs/support/internal'
import type { BuiltIn } from '../command-line.js'
import { describeFailure, output } from '../terminal/output.js'

const MAX_FILES = 10_000

type Entry = Awaited<ReturnType<Publisher['entries']>>[number] & { readonly from: string }

interface Copy {
  readonly source: string
  readonly destination: string
  /** A plain JavaScript app gets TypeScript files without their types. */
  readonly stripTypes: boolean
}

export const vendorPublish: BuiltIn = {
  name: 'vendor:publish',
  description: "Copy a component's default config and other files into the app",
  arguments: { '[package]': "The component's package name, with or without its scope" },
  options: {
    '-i, --id <id>': 'Publish only the entry with this id',
    '-s, --show': 'List what can be published, and copy nothing',
    '-f, --force': 'Overwrite files that exist',
    '-a, --all': 'Publish from every component',
  },
  async run({ args, options }, { paths }) {
    const publishers = findPublishers(paths.base)
    const given = args.package as string | undefined
    const name = given === undefined ? undefined : await fullName(given, publishers)
    const { entries, failed } =
      name === undefined
        ? await allEntries(publishers)
        : { entries: await packageEntries(publishers, name), failed: false }
    let chosen = typeof options.id === 'string' ? withId(entries, options.id) : entries
    if (options.show) {
      const rows = chosen.map((one) => [one.from, one.id, one.destination, one.description ?? ''])
      output.table(['Package', 'Id', 'Destination', 'Description'], rows)
      return Number(failed)
    }
    if (name === undefined && !options.all) chosen = await pick(chosen)
    if (chosen.length === 0) return 1

    // Planned in full first, so that a refusal leaves the app as it was.
    const copies = chosen.flatMap((entry) => planCopies(entry, paths))
    for (const copy of copies) await publish(copy, paths, options.force === true)
    return Number(failed)
  },
}

const withoutScope = (name: string): string => name.replace(/^@.*\//, '')

/** An exact name wins, then Tenon's own package, then the only other one with that short name. */
async function fullName(given: string, publishers: readonly Publisher[]): Promise<string> {
  const names = publishers.map(({ name }) => name)
  const exact = [given, `@tenonjs/${given}`].find((name) => names.includes(name))
  const matches = exact ? [exact] : names.filter((name) => withoutScope(name) === given)
  if (matches.length > 1)
    throw badChoice(`several components are named ${given}`, '', 'Name one of', matches)
  if (matches[0]) return matches[0]

  const { COMPONENTS } = await import('create-tenon/internal')
  const own = COMPONENTS.find(({ name }) => [name, withoutScope(name)].includes(given))
  if (!own?.publishes) return given
  throw new TenonError('TENON_PUBLISH_UNKNOWN', `${own.name} is not an installed component`, {
    hint: installHint(own.name),
  })
}

async function entriesOf(publisher: Publisher): Promise<Entry[]> {
  return (await publisher.entries()).map((entry) => ({ ...entry, from: publisher.name }))
}

/** One broken component does not keep the others from publishing. */
async function allEntries(
  publishers: readonly Publisher[],
): Promise<{ entries: Entry[]; failed: boolean }> {
  const entries: Entry[] = []
  let failed = false
  for (const publisher of publishers) {
    try {
      entries.push(...(await entriesOf(publisher)))
    } catch (error) {
      output.warn(describeFailure(error))
      failed = true
    }
  }
  return { entries, failed }
}

async function packageEntries(publishers: readonly Publisher[], name: string): Promise<Entry[]> {
  const named = publishers.filter((publisher) => publisher.name === name)
  const entries: Entry[] = []
  for (const publisher of named) entries.push(...(await entriesOf(publisher)))
  if (entries.length > 0) return entries
  const problem = named.length > 0 ? 'has nothing to publish' : 'is not an installed component'
  const packages = (await allEntries(publishers)).entries.map(({ from }) => from)
  throw badChoice(`${name} ${problem}`, name, 'Packages that publish files', packages)
}

function withId(entries: readonly Entry[], id: string): Entry[] {
  const found = entries.filter((entry) => entry.id === id)
  if (found.length > 0) return found
  const ids = entries.map((entry) => entry.id)
  throw badChoice(`nothing to publish has the id "${id}"`, id, 'Valid ids', ids)
}

/** An error that lists the `valid` choices under `label`, and suggests the nearest to `given`. */
function badChoice(
  summary: string,
  given: string,
  label: string,
  valid: readonly string[],
): TenonError {
  const byShortName = new Map(valid.map((one) => [withoutScope(one), one]))
  const nearest =
    given &&
    (nearestName(given, valid) ?? byShortName.get(nearestName(given, byShortName.keys()) ?? ''))
  return new TenonError('TENON_PUBLISH_UNKNOWN', summary, {
    details: [`${label}: ${[...new Set(valid)].join(', ')}`],
    hint: nearest ? `Did you mean ${nearest}?` : undefined,
  })
}

async function pick(entries: readonly Entry[]): Promise<Entry[]> {
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    const packages = entries.map(({ from }) => from)
    throw badChoice('name a package, or pass --all', '', 'Packages that publish files', packages)
  }
  const { multiselect } = await import('@clack/prompts')
  const picked = await multiselect({
    message: 'What should be published? (space to select, enter to confirm)',
    options: entries.map((entry, value) => ({
      value,
      label: `${entry.from} → ${entry.destination}`,
      hint: entry.description,
    })),
  })
  if (Array.isArray(picked)) return picked.map((index) => entries[index]!)
  output.warn('Nothing was published.')
  return []
}

/** The files that one `publish` entry copies. Throws if any would land outside the app. */
function planCopies(entry: Entry, paths: AppPaths): Copy[] {
  const refuse = (reason: string): never => {
    const summary = `cannot publish "${entry.id}" of ${entry.from}`
    throw new TenonError('TENON_PUBLISH_REFUSED', summary, { details: [reason] })
  }
  if (!existsSync(entry.source)) refuse(`Its source ${entry.source} does not exist.`)
  const files = statSync(entry.source).isDirectory()
    ? readdirSync(entry.source, { recursive: true, encoding: 'utf8' })
        .filter((file) => statSync(join(entry.source, file), { throwIfNoEntry: false })?.isFile())
        .toSorted()
    : ['']
  if (files.length > MAX_FILES) refuse(`It has more than ${MAX_FILES} files.`)

  return files.map((file) => {
    const wanted = resolve(paths.base, entry.destination, file)
    const stripTypes = !paths.compiled && /(?<!\.d)\.[cm]?ts$/.test(wanted)
    const destination = stripTypes ? wanted.replace(/ts$/, 'js') : wanted
    const reason = whyNotWritable(destination, paths.base)
    if (reason) refuse(`Its destination ${join(entry.destination, file)} ${reason}.`)
    return { source: file ? join(entry.source, file) : entry.source, destination, stripTypes }
  })
}

async function publish(copy: Copy, paths: AppPaths, force: boolean): Promise<void> {
  const shown = (path: string): string => relative(paths.base, path)
  // config/autoload/mail.js and mail.ts set the same key, and compile to the same file.
  const otherLanguage = copy.destination.replace(/\.(ts|js)$/, (ending) =>
    ending === '.ts' ? '.js' : '.ts',
  )
  const exists = pathExists(copy.destination)
  if (!exists && pathExists(otherLanguage) && shown(otherLanguage).startsWith('config')) {
    return output.line(
      `Kept ${shown(otherLanguage)}: it exists. Remove it to publish ${shown(copy.destination)}.`,
    )
  }
  if (exists && !force)
    return output.line(`Kept ${shown(copy.destination)}: it exists. Use --force to overwrite it.`)

  const content = readFileSync(copy.source)
  // A package's files may be read-only, but the app's copy is there to be edited.
  const mode = statSync(copy.source).mode & 0o100 ? 0o777 : 0o666
  writeFileAtomic(
    copy.destination,
    copy.stripTypes ? await stripTypes(content.toString()) : content,
    mode,
  )
  output.success(`${exists ? 'Overwrote' : 'Published'} ${shown(copy.destination)}`)
}

/** Turns TypeScript into JavaScript, keeping its comments and layout. */
async function stripTypes(source: string): Promise<string> {
  const { transform } = await import('sucrase')
  const { code } = transform(source, { transforms: ['typescript'], disableESTransforms: true })
  return code
    .replaceAll(/,? +(\}) from /g, ' $1 from ')
    .replaceAll(/[ \t]+$/gm, '')
    .replaceAll(/\n{3,}/g, '\n\n')
    .trimStart()
}
