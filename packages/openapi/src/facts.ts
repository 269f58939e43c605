/** A JSON Schema, of the draft 2020-12. */
export interface Schema {
  $ref?: string
  type?: string | string[]
  properties?: Record<string, Schema>
  required?: string[]
  items?: Schema | false
  prefixItems?: Schema[]
  additionalProperties?: Schema | boolean
  anyOf?: Schema[]
  oneOf?: Schema[]
  allOf?: Schema[]
  enum?: unknown[]
  description?: string
  [keyword: string]: unknown
}

export interface ResponseFact {
  /** Absent for a plain value, which has the route's own status. `2XX` if it is not known. */
  readonly status?: number | '2XX' | undefined
  /** Absent if there is no body. */
  readonly mediaType?: string | undefined
  readonly schema?: Schema | undefined
}

export interface ErrorFact {
  readonly status: number
  readonly description?: string | undefined
  /** From a catalogue. */
  readonly code?: string | number | undefined
}

/** What the type checker knows of one handler. */
export interface HandlerFacts {
  readonly summary?: string | undefined
  readonly description?: string | undefined
  readonly deprecated?: boolean | undefined
  readonly responses: ResponseFact[]
  /** Whether it may return `undefined`. */
  readonly mayBeEmpty: boolean
  readonly errors: ErrorFact[]
  /** By position: the parameters that `@Query` or `@Body` fills with no schema. */
  readonly parameters: ({ readonly schema: Schema } | null)[]
  /** What it gives to `request.validate()`. */
  readonly validated: Schema[]
  /** The names that it gives to `request.query()`, `file()` and `files()`. */
  readonly reads: { readonly query: string[]; readonly file: string[]; readonly files: string[] }
  readonly warnings: string[]
}

/** The file that the build leaves in `dist/`, so that production needs no compiler. */
export interface AppFacts {
  readonly schemas: Record<string, Schema>
  /** `file` is the module's path in `dist/`. */
  readonly classes: {
    readonly name: string
    readonly file: string
    readonly methods: Record<string, HandlerFacts>
  }[]
  /** By the place in `dist/` of the call that adds the route: `config/routes.js:7:12`. */
  readonly closures: Record<string, HandlerFacts>
}

export const FACTS_FILE = 'openapi-facts.json'

const PREFIX = '#/components/schemas/'

export const refTo = (name: string): Schema => ({ $ref: PREFIX + name })
export const nameIn = (ref: string): string => ref.slice(PREFIX.length)

/** A name for a component that `taken` does not have yet. */
export function freeName(wanted: string, taken: object): string {
  const base = wanted.replaceAll(/[^\w.-]+/g, '_').slice(0, 100) || 'Schema'
  let name = base
  for (let count = 2; name in taken; count++) name = `${base}${count}`
  return name
}

/** The schema for a value that fits any of these. */
export function anyOf(schemas: readonly Schema[]): Schema {
  const flat = schemas.flatMap((one) =>
    one.anyOf && Object.keys(one).length === 1 ? one.anyOf : [one],
  )
  const distinct = [...new Map(flat.map((one) => [JSON.stringify(one), one])).values()]
  if (distinct.some((one) => Object.keys(one).length === 0)) return {}
  if (distinct.length > 1 && distinct.every((one) => Object.keys(one).join() === 'type'))
    return { type: distinct.flatMap((one) => one.type!) }
  return distinct.length === 1 ? distinct[0]! : { anyOf: distinct }
}
