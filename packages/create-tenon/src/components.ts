import { ScaffoldError } from './scaffold-error.js'
import { alwaysIncluded, SCOPE, type Ranges } from './template.js'

export interface Component {
  readonly name: string
  readonly summary: string
  /** Its required peers that the template lacks. */
  readonly needs?: readonly string[]
  readonly libraries?: Ranges
  /** Lines for `.env.example`. */
  readonly env?: readonly string[]
}

export const COMPONENTS: readonly Component[] = [
  {
    name: 'cache',
    summary: 'one API over memory, file and Redis stores',
    env: ['# The default store: memory, file, redis or tiered', 'CACHE_DRIVER=memory'],
  },
  {
    name: 'redis',
    summary: 'named Redis connections',
    needs: ['pool'],
    env: ['REDIS_URL=redis://127.0.0.1:6379'],
  },
  {
    name: 'database',
    summary: 'SQL queries and migrations, with the SQLite driver',
    needs: ['pool'],
    libraries: { libsql: '^0.5.29' },
    env: [
      '# A postgres:// URL needs the pg package, and a mysql:// URL needs mysql2.',
      'DATABASE_URL=sqlite:storage/database.sqlite',
    ],
  },
  { name: 'pool', summary: 'connection pools for your own clients' },
]

export const componentNames: readonly string[] = COMPONENTS.map(({ name }) => name)

/** The components to add for these names, with those that they need. */
export function chooseComponents(given: readonly string[]): Component[] {
  const names = given.map((name) => (name.startsWith(SCOPE) ? name.slice(SCOPE.length) : name))
  const unknown = names.filter((name) => ![...componentNames, ...alwaysIncluded].includes(name))
  if (unknown.length > 0) {
    throw new ScaffoldError(
      'TENON_UNKNOWN_COMPONENT',
      `there is no component ${unknown.map((name) => JSON.stringify(name)).join(' or ')}`,
      `Choose from ${componentNames.join(', ')}. Always included: ${alwaysIncluded.join(', ')}.`,
    )
  }
  const needed = COMPONENTS.flatMap(({ name, needs = [] }) => (names.includes(name) ? needs : []))
  return COMPONENTS.filter(({ name }) => names.includes(name) || needed.includes(name))
}
