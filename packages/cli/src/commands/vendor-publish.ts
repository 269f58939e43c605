import { readFileSync, statSync } from 'node:fs'
import { relative } from 'node:path'
import { TenonError, type AppPaths } from '@tenonjs/contracts'
import { findPublishers, type Publisher } from '@tenonjs/core/internal'
import { nearestName } from '@tenonjs/support'
import type { BuiltIn } from '../built-in.js'
import { planCopies, type Copy } from '../publish/plan-copies.js'
import { stripTypes } from '../publish/strip-types.js'
import { isTaken, writeWhole } from '../publish/write-file.js'
import { describeFailure } from '../terminal/failure.js'
import { output } from '../terminal/output.js'

type Offer = Awaited<ReturnType<Publisher['entries']>>[number] & { readonly from: string }

export const vendorPublish: BuiltIn = {
  name: 'vendor:publish',
  description: "Copy a component's default config and other files into the app",
  arguments: { '[package]': "The component's package name" },
  options: {
    '-i, --id <id>': 'Publish only the entry with this id',
    '-s, --show': 'List what can be published, and copy nothing',
    '-f, --force': 'Overwrite files that exist',
    '-a, --all': 'Publish from every component',
  },
  async run({ args, options }, { paths }) {
    const name = args.package as string | undefined
    const { offers, failed } = await collectOffers(findPublishers(paths.base), name)
    let chosen = typeof options.id === 'string' ? withId(offers, options.id) : offers
    if (options.show) {
      const rows = chosen.map((one) => [one.from, one.id, one.destination, one.description ?? ''])
      output.table(['Package', 'Id', 'Destination', 'Description'], rows)
      return Number(failed)
    }
    if (name === undefined && !options.all) chosen = await pick(chosen)
    if (chosen.length === 0) return 1

    // Planned in full first, so that a refusal leaves the app as it was.
    const copies = chosen.flatMap((offer) =>
      planCopies(offer, `"${offer.id}" of ${offer.from}`, paths),
    )
    for (const copy of copies) await publish(copy, paths, options.force === true)
    return Number(failed)
  },
}

/** One broken component does not keep the others from publishing. */
async function collectOffers(
  publishers: readonly Publisher[],
  name?: string,
): Promise<{ offers: Offer[]; failed: boolean }> {
  const named = publishers.filter((publisher) => publisher.name === name)
  const offers: Offer[] = []
  let failed = false
  for (const publisher of named.length > 0 ? named : publishers) {
    try {
      offers.push(
        ...(await publisher.entries()).map((entry) => ({ ...entry, from: publisher.name })),
      )
    } catch (error) {
      if (named.length > 0) throw error
      output.warn(describeFailure(error))
      failed = true
    }
  }
  if (name === undefined || (named.length > 0 && offers.length > 0)) return { offers, failed }
  const valid = named.length > 0 ? (await collectOffers(publishers)).offers : offers
  const summary =
    named.length > 0 ? `${name} has nothing to publish` : `${name} is not an installed component`
  throw unknown(
    summary,
    name,
    'Packages that publish files',
    valid.map(({ from }) => from),
  )
}

function withId(offers: readonly Offer[], id: string): Offer[] {
  const found = offers.filter((offer) => offer.id === id)
  if (found.length > 0) return found
  throw unknown(
    `nothing to publish has the id "${id}"`,
    id,
    'Valid ids',
    offers.map((offer) => offer.id),
  )
}

function unknown(
  summary: string,
  given: string,
  label: string,
  valid: readonly string[],
): TenonError {
  const byShortName = new Map(valid.map((one) => [one.replace(/^@.*\//, ''), one]))
  const nearest =
    given &&
    (nearestName(given, valid) ?? byShortName.get(nearestName(given, byShortName.keys()) ?? ''))
  return new TenonError('TENON_PUBLISH_UNKNOWN', summary, {
    details: [`${label}: ${[...new Set(valid)].join(', ')}`],
    hint: nearest ? `Did you mean ${nearest}?` : undefined,
  })
}

async function pick(offers: readonly Offer[]): Promise<Offer[]> {
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    throw unknown(
      'name a package, or pass --all',
      '',
      'Packages that publish files',
      offers.map(({ from }) => from),
    )
  }
  const { multiselect } = await import('@clack/prompts')
  const picked = await multiselect({
    message: 'What should be published? (space to select, enter to confirm)',
    options: offers.map((offer, value) => ({
      value,
      label: `${offer.from} → ${offer.destination}`,
      hint: offer.description,
    })),
  })
  if (Array.isArray(picked)) return picked.map((index) => offers[index]!)
  output.warn('Nothing was published.')
  return []
}

async function publish(copy: Copy, paths: AppPaths, force: boolean): Promise<void> {
  const shown = (path: string): string => relative(paths.base, path)
  // config/autoload/mail.js and mail.ts set the same key, and compile to the same file.
  const twin = copy.destination.replace(/\.(ts|js)$/, (ending) =>
    ending === '.ts' ? '.js' : '.ts',
  )
  const exists = isTaken(copy.destination)
  if (!exists && isTaken(twin) && shown(twin).startsWith('config')) {
    return output.line(
      `Kept ${shown(twin)}: it exists. Remove it to publish ${shown(copy.destination)}.`,
    )
  }
  if (exists && !force)
    return output.line(`Kept ${shown(copy.destination)}: it exists. Use --force to overwrite it.`)

  const content = readFileSync(copy.source)
  // A package's files may be read-only, but the app's copy is there to be edited.
  const mode = statSync(copy.source).mode & 0o100 ? 0o777 : 0o666
  writeWhole(
    copy.destination,
    copy.stripTypes ? await stripTypes(content.toString()) : content,
    mode,
  )
  output.success(`${exists ? 'Overwrote' : 'Published'} ${shown(copy.destination)}`)
}
