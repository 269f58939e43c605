import { ScaffoldError } from '../scaffold-error.js'
import { MANIFESTS } from './manifests.js'

/** Version ranges by package name. */
export type Ranges = Record<string, string>

/** `tenon.add` in a package's manifest. docs/installation.md describes it. */
export interface AddSettings {
  readonly env?: readonly string[]
  /** Variables that get a random value in `.env`, unless they have one. */
  readonly secrets?: readonly string[]
  /** By variable, then by its value or URL scheme: the optional peer that this value needs. */
  readonly drivers?: Readonly<Record<string, Readonly<Record<string, string>>>>
  readonly config?: Readonly<Record<string, unknown>>
  readonly table?: boolean
  readonly next?: readonly string[]
}

/** One of Tenon's packages, from its manifest. */
export interface Component {
  readonly name: string
  readonly version: string
  readonly description: string
  /** Only Tenon's own packages. */
  readonly dependencies: readonly string[]
  readonly peers: Readonly<Ranges>
  readonly optionalPeers: Readonly<Ranges>
  /** Whether it has files for `vendor:publish`. */
  readonly publishes: boolean
  readonly add: AddSettings
}

export const SCOPE = '@tenonjs/'

export const shortName = ({ name }: Component): string => name.slice(SCOPE.length)

const LISTED_FIRST = ['cache', 'redis', 'database', 'pool']

export const COMPONENTS: readonly Component[] = [
  ...LISTED_FIRST.flatMap((name) => MANIFESTS.filter((one) => shortName(one) === name)),
  ...MANIFESTS.filter((one) => !LISTED_FIRST.includes(shortName(one))),
]

/** The optional peers that are not Tenon's own, such as database drivers. */
const LIBRARIES = new Map(
  COMPONENTS.flatMap(({ optionalPeers }) => Object.entries(optionalPeers)).filter(
    ([name]) => !name.startsWith(SCOPE),
  ),
)

const findComponent = (name: string): Component | undefined =>
  COMPONENTS.find((one) => one.name === name || shortName(one) === name)

export interface Project {
  /** The packages in its package.json. */
  readonly listed: readonly string[]
  readonly variables: Readonly<Record<string, string | undefined>>
  /** With no registry to find them in, a project must list Tenon's indirect dependencies too. */
  readonly vendored: boolean
}

export interface Selection {
  /** The components that were asked for, and all that they need. */
  readonly components: readonly Component[]
  /** Those that were asked for. */
  readonly named: readonly Component[]
  /** Those that were asked for, or that are new to the project. */
  readonly toSetUp: readonly Component[]
  readonly libraries: Ranges
  /** Variables whose default does not fit the driver that was asked for. */
  readonly toSet: readonly string[]
}

/** Follows the names of components and drivers to everything that they need. */
export function select(names: readonly string[], project: Project): Selection {
  assertKnown(names)
  const named = names.map((name) => findComponent(name)?.name ?? name)
  const wanted = new Set(named)
  const setsUp = ({ name }: Component): boolean =>
    named.includes(name) || !project.listed.includes(name)
  const libraries: Ranges = {}
  const toSet: string[] = []

  // The loop also visits the names that it adds.
  for (const name of wanted) {
    const component = findComponent(name)
    if (component?.name !== name) {
      libraries[name] ??= LIBRARIES.get(name)!
      continue
    }
    for (const [peer, range] of Object.entries(component.peers)) {
      wanted.add(peer)
      if (!peer.startsWith(SCOPE)) libraries[peer] = range
    }
    if (project.vendored) for (const dependency of component.dependencies) wanted.add(dependency)
    if (!setsUp(component)) continue

    for (const [variable, drivers] of Object.entries(component.add.drivers ?? {})) {
      const value = project.variables[variable]
      const driver = driverFor(value || defaultValue(component, variable), drivers)
      const others = Object.values(drivers).filter((one) => one !== driver)
      // With no value, a driver that the user chose replaces the default one.
      if (driver && !value && others.some((one) => named.includes(one))) toSet.push(variable)
      else if (driver && (value || !others.some((one) => project.listed.includes(one)))) {
        wanted.add(driver)
      }
    }
  }
  const components = COMPONENTS.filter(({ name }) => wanted.has(name))
  const asked = components.filter(({ name }) => named.includes(name))
  return { components, named: asked, toSetUp: components.filter(setsUp), libraries, toSet }
}

function defaultValue({ add }: Component, variable: string): string {
  return add.env?.find((line) => line.startsWith(`${variable}=`))?.slice(variable.length + 1) ?? ''
}

function driverFor(value: string, drivers: Readonly<Record<string, string>>): string | undefined {
  const key = value.split(':')[0]!.toLowerCase()
  return Object.hasOwn(drivers, key) ? drivers[key] : undefined
}

export function assertKnown(names: readonly string[]): void {
  const unknown = names.filter((name) => !findComponent(name) && !LIBRARIES.has(name))
  if (unknown.length === 0) return
  throw new ScaffoldError(
    'TENON_UNKNOWN_COMPONENT',
    `there is no component ${unknown.map((name) => JSON.stringify(name)).join(' or ')}`,
    `Choose from ${COMPONENTS.map(shortName).join(', ')}; or a library that they can use: ` +
      `${[...LIBRARIES.keys()].join(', ')}. Install any other package with npm or pnpm.`,
  )
}
