import type { Application } from '@tenonjs/contracts'
import { idleAspects, misspeltEvents, unlistedProviders } from './idle-classes.js'
import { misspeltSections, unloadedConfigFiles } from './idle-config.js'

const FINDERS = [
  misspeltSections,
  unloadedConfigFiles,
  unlistedProviders,
  misspeltEvents,
  idleAspects,
]

/** What the app has written that seems to have no effect. Each is a guess, so none stops it. */
export function findWarnings(app: Application): string[] {
  return FINDERS.flatMap((find) => find(app)).map((text) => `Warning: ${text}`)
}
