import { readFileSync } from 'node:fs'
import { basename, join, sep } from 'node:path'
import {
  BeforeServerStart,
  BeforeShutdown,
  BootApplication,
  BootWarnings,
  classChain,
  EventDispatcher,
  ServerStarted,
  ServiceProvider,
  SignalReceived,
  sourceFacts,
  TenonError,
  WorkerStarted,
  WorkerStopping,
  type Application,
  type ScannedClass,
  type ServiceProviderClass,
} from '@tenonjs/contracts'
import { decodeText, isPlainObject, nearestName } from '@tenonjs/support'
import { assetFiles, assetPatterns, sourceFiles } from './build/source-files.js'
import { output } from './terminal/output.js'

const LISTS = ['dependencies', 'listeners', 'commands', 'aspects', 'providers']
const KNOWN_CONFIG_FILE = /^config\/(autoload\/|(config|routes)\.[cm]?[jt]s$)|\.(d|test|spec)\.\w+$/
const OWN_EVENTS = [
  BootApplication,
  BeforeServerStart,
  ServerStarted,
  WorkerStarted,
  SignalReceived,
  WorkerStopping,
  BeforeShutdown,
]

const FINDERS = [
  misencodedSources,
  unmatchedAssets,
  misspeltSections,
  unloadedConfigFiles,
  unlistedProviders,
  misspeltEvents,
  unusedAspects,
]

/** Prints the likely mistakes in an app, and those that components found. None stops the boot. */
export function printWarnings(app: Application): void {
  const found = FINDERS.flatMap((find) => find(app))
  for (const text of [...found, ...app.container.get(BootWarnings).all()])
    output.warn(`Warning: ${text}`)
}

/** Node and the compiler read such a file without complaint, and garble its letters. */
function misencodedSources({ paths }: Application): string[] {
  return sourceFiles(paths).flatMap((file) => {
    try {
      decodeText(readFileSync(join(paths.base, file)), file)
      return []
    } catch (error) {
      if (!(error instanceof TenonError)) return []
      return `${file} is not valid UTF-8, and may be in Windows-1252. Save it as UTF-8.`
    }
  })
}

function unmatchedAssets({ paths }: Application): string[] {
  return assetPatterns(paths.base)
    .filter((glob) => !glob.startsWith('!') && assetFiles(paths.base, [glob]).length === 0)
    .map((glob) => `"${glob}" under tenon.assets in package.json matches no file.`)
}

/** An app may have any section of its own, so only one that resembles a component's is suspect. */
function misspeltSections({ config }: Application): string[] {
  const known = [...LISTS, ...Object.keys(config.get('configSchemas', {}))]
  return Object.entries(config.all()).flatMap(([section, value]) => {
    const source = config.explain(section).history[0]?.source
    if (known.includes(section) || !source?.startsWith('config/')) return []
    const nearest = nearestName(section, known)
    if (!nearest) return []
    const alike = LISTS.includes(nearest)
      ? Array.isArray(value)
      : isPlainObject(value) && Object.keys(value).some((key) => config.has(`${nearest}.${key}`))
    return alike || nearestName(section, [nearest], 1)
      ? `${source} sets "${section}", which no component reads. Did you mean "${nearest}"?`
      : []
  })
}

/** Files in `config/` that Tenon does not look for, and that no other source names. */
function unloadedConfigFiles({ paths }: Application): string[] {
  const files = sourceFiles(paths).map((file) => file.replaceAll(sep, '/'))
  const suspects = files.filter(
    (file) => file.startsWith('config/') && !KNOWN_CONFIG_FILE.test(file),
  )
  if (suspects.length === 0) return []
  const texts = files.map((file) => ({ file, text: readFileSync(join(paths.base, file), 'utf8') }))
  return suspects
    .filter((suspect) => {
      const path = suspect.replace(/\.\w+$/, '')
      const names = [path, basename(suspect), basename(suspect).replace(/ts$/, 'js')]
      return !texts.some(
        ({ file, text }) => file !== suspect && names.some((name) => text.includes(name)),
      )
    })
    .map(
      (file) =>
        `nothing loads ${file}. Settings go in config/autoload/, and routes in config/routes.ts.`,
    )
}

function isProvider({ target, file }: ScannedClass): boolean {
  const prototype = target.prototype as object
  const hasHook = 'register' in prototype || 'boot' in prototype
  return prototype instanceof ServiceProvider || (hasHook && file.startsWith('app/providers/'))
}

function unlistedProviders(app: Application): string[] {
  const parents = new Set(app.classes.flatMap(({ target }) => classChain(target).slice(1)))
  return app.classes
    .filter(isProvider)
    .filter(({ target }) => !parents.has(target) && !sourceFacts(target)?.abstract)
    .filter(({ target }) => !app.isRegistered(target as ServiceProviderClass))
    .map(
      ({ target, file }) =>
        `${target.name} (${file}) is not registered. Add it to \`providers\` in config/config.ts.`,
    )
}

/** Only near misses are reported, since any other name may be a package's event. */
function misspeltEvents(app: Application): string[] {
  const classes = [...OWN_EVENTS, ...app.classes.flatMap(({ target }) => classChain(target))]
  const known = new Set(classes.map(({ name }) => name))
  return app.container
    .get(EventDispatcher)
    .listeners()
    .flatMap(({ event, listener }) => {
      const nearest = known.has(event) ? undefined : nearestName(event, known, 2)
      return nearest ? `${listener} listens to "${event}". Did you mean ${nearest}?` : []
    })
}

function unusedAspects(app: Application): string[] {
  const own = new Set(app.classes.map(({ target }) => target.name))
  return app.container
    .aspects()
    .filter(({ name, classes, methods }) => own.has(name) && classes.length > 0 && !methods.length)
    .map(
      ({ name, classes }) =>
        `${name} wraps no method of a known service. Check ${classes.join(', ')}.`,
    )
}
