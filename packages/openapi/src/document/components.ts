import { messageOf, type StandardSchemaV1 } from '@tenonjs/contracts'
import { importPeer } from '@tenonjs/support/component'
import { freeName, nameIn, refTo, type Schema } from '../facts.js'

interface Convertible {
  readonly jsonSchema?: { input(options: object): Schema }
}

const DATE_TIME = { type: 'string', format: 'date-time' }

/** What each library needs, so that it describes a Date and does not throw for what JSON lacks. */
const LIBRARY_OPTIONS: Readonly<Record<string, object>> = {
  zod: {
    unrepresentable: 'any',
    override({
      zodSchema,
      jsonSchema,
    }: {
      zodSchema: { _zod: { def: { type: string } } }
      jsonSchema: Schema
    }): void {
      const { type } = zodSchema._zod.def
      if (type === 'date' || type === 'bigint')
        Object.assign(jsonSchema, type === 'date' ? DATE_TIME : { type: 'string' })
    },
  },
  arktype: { fallback: { date: () => DATE_TIME, default: ({ base }: { base: Schema }) => base } },
}

/** Calls `change` with each `$ref` in a schema, and gives a copy with the results. */
export function mapRefs<T>(value: T, change: (ref: string) => string): T {
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return value.map((item: unknown) => mapRefs(item, change)) as T
  const entries = Object.entries(value).map(([key, item]) => [
    key,
    key === '$ref' && typeof item === 'string' ? change(item) : mapRefs(item, change),
  ])
  return Object.fromEntries(entries) as T
}

/** The document's named schemas. */
export class Components {
  readonly #schemas: Record<string, Schema>
  readonly #converted = new Map<StandardSchemaV1, Schema>()

  constructor(fromTypes: Readonly<Record<string, Schema>>) {
    this.#schemas = { ...fromTypes }
  }

  /** Names a schema. The same schema under the same name is added once. */
  add(wanted: string, schema: Schema): Schema {
    const name =
      JSON.stringify(this.#schemas[wanted]) === JSON.stringify(schema)
        ? wanted
        : freeName(wanted, this.#schemas)
    this.#schemas[name] = schema
    return refTo(name)
  }

  resolve(schema: Schema): Schema {
    const { $ref, ...rest } = schema
    return $ref ? { ...this.#schemas[nameIn($ref)], ...rest } : schema
  }

  /** The schema of what a Standard Schema accepts. @param name For the parts that refer to themselves. */
  async fromStandard(
    standard: StandardSchemaV1,
    name: string,
    warn: (problem: string) => void,
  ): Promise<Schema> {
    try {
      if (!this.#converted.has(standard))
        this.#converted.set(standard, this.#adopt(await toJsonSchema(standard), name))
      return this.#converted.get(standard)!
    } catch (error) {
      warn(`a schema of ${standard['~standard'].vendor} cannot be described: ${messageOf(error)}`)
      return {}
    }
  }

  /** Those that `root` leads to, sorted by name. */
  usedBy(root: object): Record<string, Schema> {
    const used = new Set<string>()
    const note = (ref: string): string => (used.add(nameIn(ref)), ref)
    mapRefs(root, note)
    for (const name of used) mapRefs(this.#schemas[name], note)
    return Object.fromEntries(
      [...used]
        .filter((name) => this.#schemas[name])
        .toSorted()
        .map((name) => [name, this.#schemas[name]!]),
    )
  }

  /** Moves a library's own definitions into the components, where the document's references lead. */
  #adopt(given: Schema, rootName: string): Schema {
    const { $schema: _, $defs = {}, ...root } = given
    const parts = new Map<string, Schema>(
      Object.entries($defs as Record<string, Schema>).map(([key, part]) => [
        `#/$defs/${key}`,
        part,
      ]),
    )
    if (JSON.stringify([root, $defs]).includes('"$ref":"#"')) parts.set('#', root)
    const names = new Map<string, string>()
    for (const ref of parts.keys()) {
      const key = ref.slice('#/$defs/'.length)
      const name = freeName(/^[A-Z]/.test(key) ? key : rootName, this.#schemas)
      this.#schemas[name] = {}
      names.set(ref, name)
    }
    const moved = (schema: Schema): Schema =>
      mapRefs(schema, (ref) => (names.has(ref) ? refTo(names.get(ref)!).$ref! : ref))
    for (const [ref, { id: _id, ...part }] of parts) this.#schemas[names.get(ref)!] = moved(part)
    return moved(parts.has('#') ? { $ref: '#' } : root)
  }
}

async function toJsonSchema(schema: StandardSchemaV1): Promise<Schema> {
  const { vendor, jsonSchema } = schema['~standard'] as StandardSchemaV1['~standard'] & Convertible
  const target = 'draft-2020-12'
  if (jsonSchema) return jsonSchema.input({ target, libraryOptions: LIBRARY_OPTIONS[vendor] })
  if (vendor !== 'valibot') throw new Error('the library does not implement Standard JSON Schema')
  const library = await importPeer(() => import('@valibot/to-json-schema'), {
    name: '@valibot/to-json-schema',
    neededBy: 'describing it',
  })
  return library.toJsonSchema(schema as never, {
    target,
    typeMode: 'input',
    errorMode: 'ignore',
  }) as Schema
}
