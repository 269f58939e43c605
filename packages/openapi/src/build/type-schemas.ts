import type { Compiler } from '@tenonjs/cli/compiler'
import type { Symbol as TypeSymbol, Type } from 'typescript/async'
import { anyOf, freeName, refTo, type Schema } from '../facts.js'

/** Deeper than this, a type is taken to expand without end. */
const MAX_DEPTH = 24

const BUILT_IN: Readonly<Record<string, Schema>> = {
  Date: { type: 'string', format: 'date-time' },
  URL: { type: 'string', format: 'uri' },
  RegExp: { type: 'string' },
  Headers: { type: 'object', additionalProperties: { type: 'string' } },
  URLSearchParams: { type: 'object', additionalProperties: { type: 'string' } },
}

interface Described {
  schema: Schema | undefined
  /** Set once the schema is a component, as a named or a recursive type is. */
  name: string | undefined
  readonly problems: Set<string>
}

/** Turns types into the schemas of the JSON that their values are sent as. */
export class TypeSchemas {
  readonly components: Record<string, Schema> = {}
  readonly #compiler: Compiler
  readonly #described = new Map<number, Described>()

  constructor(compiler: Compiler) {
    this.#compiler = compiler
  }

  /** A union's members, without `undefined` and `never`. */
  async membersOf(type: Type): Promise<{ members: Type[]; mayBeUndefined: boolean }> {
    const { Undefined, Void, Never } = this.#compiler.ts.TypeFlags
    const all = type.isUnionType() ? await type.getTypes() : [type]
    const members = all.filter(({ flags }) => !(flags & (Undefined | Void | Never)))
    return { members, mayBeUndefined: all.some(({ flags }) => flags & (Undefined | Void)) }
  }

  /** One call must end before the next begins. @param problems Takes what cannot be described. */
  async schemaOf(
    type: Type,
    problems: Set<string>,
    depth = 0,
    wantedName?: string,
  ): Promise<Schema> {
    const simple = this.#primitive(type, problems)
    if (simple) return simple
    let described = this.#described.get(type.id)
    if (!described) {
      if (depth > MAX_DEPTH) {
        problems.add(`a type is over ${MAX_DEPTH} levels deep`)
        return {}
      }
      described = { schema: undefined, name: undefined, problems: new Set() }
      this.#described.set(type.id, described)
      const name = wantedName ?? (await this.#nameOf(type))
      const json = type.isUnionType() ? undefined : await this.#toJsonType(type)
      if (name && !json) described.name = this.#reserve(name)
      described.schema = json
        ? await this.schemaOf(json, described.problems, depth + 1, name)
        : await this.#compose(type, described.problems, depth + 1)
      if (described.name) this.components[described.name] = described.schema
    } else if (!described.schema)
      described.name ??= this.#reserve((await this.#nameOf(type)) ?? 'Nested')
    for (const problem of described.problems) problems.add(problem)
    return described.name ? refTo(described.name) : described.schema!
  }

  #reserve(wanted: string): string {
    const name = freeName(wanted, this.components)
    this.components[name] = {}
    return name
  }

  #primitive(type: Type, problems: Set<string>): Schema | undefined {
    const { TypeFlags: Is } = this.#compiler.ts
    const { flags } = type
    if (flags & (Is.Any | Is.Unknown | Is.TypeParameter)) return {}
    if (flags & Is.NonPrimitive) return { type: ['object', 'array'] }
    if (flags & (Is.Null | Is.Undefined | Is.Void)) return { type: 'null' }
    if (flags & Is.Never) return { not: {} }
    if (flags & Is.BigIntLike) {
      problems.add('JSON cannot hold a bigint, so send it as text')
      return {}
    }
    if (type.isLiteralType()) return { type: typeof type.value, enum: [type.value] }
    if (flags & Is.Union) return flags & Is.Boolean ? { type: 'boolean' } : undefined
    if (flags & Is.StringLike) return { type: 'string' }
    return flags & Is.NumberLike ? { type: 'number' } : undefined
  }

  /** The name of the app's own or a package's class, interface or alias, with its type arguments. */
  async #nameOf(type: Type, depth = 0): Promise<string | undefined> {
    const { checker, ts } = this.#compiler
    const alias = await type.getAliasSymbol()
    const symbol = alias ?? (await type.getSymbol())
    const { Class, Interface, TypeAlias, Enum } = ts.SymbolFlags
    if (
      !symbol ||
      !(symbol.flags & (Class | Interface | TypeAlias | Enum)) ||
      isBuiltIn(symbol) ||
      depth > 2
    )
      return undefined
    const all = alias
      ? await type.getAliasTypeArguments()
      : type.isTypeReference()
        ? await checker.getTypeArguments(type)
        : []
    const names: (string | undefined)[] = []
    for (const argument of all.filter((one) => !one.isTypeParameter()))
      names.push(
        argument.isIntrinsicType()
          ? argument.intrinsicName
          : await this.#nameOf(argument, depth + 1),
      )
    if (names.includes(undefined)) return undefined
    // A model's JSON goes by the model's name.
    return symbol.name === 'ModelJson' ? names[0] : [symbol.name, ...names].join('_')
  }

  async #toJsonType(type: Type): Promise<Type | undefined> {
    const { checker } = this.#compiler
    const method = await checker.getTypeOfPropertyOfType(type, 'toJSON')
    if (!method || Object.hasOwn(BUILT_IN, (await type.getSymbol())?.name ?? '')) return undefined
    return (await method.getCallSignatures())[0]?.getReturnType()
  }

  async #compose(type: Type, problems: Set<string>, depth: number): Promise<Schema> {
    const { checker, ts } = this.#compiler
    const inner = (one: Type): Promise<Schema> => this.schemaOf(one, problems, depth)
    const each = async (types: readonly Type[]): Promise<Schema[]> => {
      const schemas = []
      for (const one of types) schemas.push(await inner(one))
      return schemas
    }
    if (type.isUnionType()) return unionOf(await each(await type.getTypes()))
    if (type.isIntersectionType()) {
      // A branded primitive is sent as the primitive.
      const primitive = (await type.getTypes()).find(
        ({ flags }) => flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike),
      )
      if (primitive) return inner(primitive)
    }
    const symbol = await type.getSymbol()
    const name = symbol && isBuiltIn(symbol) ? symbol.name : ''
    const typeArguments = type.isTypeReference() ? await checker.getTypeArguments(type) : []
    if (type.isTupleType()) {
      const { elementFlags } = await type.getTarget()
      const items = await each(typeArguments.slice(0, elementFlags.length))
      if (elementFlags.some((flags) => !(flags & ts.ElementFlags.Required)))
        return { type: 'array', items: anyOf(items) }
      return {
        type: 'array',
        ...(items.length > 0 && { prefixItems: items }),
        minItems: items.length,
        maxItems: items.length,
      }
    }
    if (Object.hasOwn(BUILT_IN, name)) return BUILT_IN[name]!
    if (/^(Readonly)?(Array|Set)$|Iterator$/.test(name)) {
      const isEmpty = typeArguments[0]!.flags & ts.TypeFlags.Never
      return isEmpty
        ? { type: 'array', maxItems: 0 }
        : { type: 'array', items: await inner(typeArguments[0]!) }
    }
    if (/^(Readonly)?Map$/.test(name))
      return { type: 'object', additionalProperties: await inner(typeArguments[1]!) }
    if (/^(Promise|Weak\w+|\w*ArrayBuffer|DataView|Error)$/.test(name)) {
      problems.add(`JSON cannot hold a ${name}`)
      return {}
    }
    if (await checker.isArrayLikeType(type))
      return { type: 'array', items: await inner((await type.getNumberIndexType())!) }
    return this.#object(type, problems, depth)
  }

  async #object(type: Type, problems: Set<string>, depth: number): Promise<Schema> {
    const { checker } = this.#compiler
    const all = await checker.getPropertiesOfType(type)
    const sent = await Promise.all(all.map((symbol) => this.#isSent(symbol)))
    const symbols = all.filter((_, index) => sent[index])
    const [types, comments] = await Promise.all([
      symbols.length > 0 ? checker.getTypeOfSymbol(symbols) : [],
      Promise.all(
        symbols.map(async (symbol) =>
          symbol.declarations.length > 0 ? symbol.getDocumentationComment(checker) : '',
        ),
      ),
    ])
    const properties: [string, Schema][] = []
    const required: string[] = []
    for (const [index, { name, flags }] of symbols.entries()) {
      const value = await this.definedSchemaOf(types[index]!, problems, depth)
      if (!value) continue
      properties.push([
        name,
        comments[index] ? { ...value.schema, description: comments[index] } : value.schema,
      ])
      if (!value.optional && !(flags & this.#compiler.ts.SymbolFlags.Optional)) required.push(name)
    }
    const [index] = await checker.getIndexInfosOfType(type)
    const others = index && (await this.definedSchemaOf(index.valueType, problems, depth))
    return {
      type: 'object',
      ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
      ...(required.length > 0 && { required }),
      ...(others && { additionalProperties: others.schema }),
    }
  }

  /** For a place where `undefined` means absent. It gives nothing for a type that is never sent. */
  async definedSchemaOf(
    type: Type,
    problems: Set<string>,
    depth = 0,
  ): Promise<{ schema: Schema; optional: boolean } | undefined> {
    const { TypeFlags } = this.#compiler.ts
    const { members, mayBeUndefined } = await this.membersOf(type)
    const [first] = members
    const isFunction =
      members.length === 1 && first!.isObjectType() && (await first.getCallSignatures()).length > 0
    if (!first || isFunction || first.flags & TypeFlags.ESSymbolLike) return undefined
    if (!mayBeUndefined)
      return {
        schema: await this.schemaOf(type, problems, depth),
        optional: !!(type.flags & (TypeFlags.Any | TypeFlags.Unknown)),
      }
    const schemas = []
    for (const member of members) schemas.push(await this.schemaOf(member, problems, depth))
    return { schema: unionOf(schemas), optional: true }
  }

  /** JSON has an object's own properties with text keys: no method, `#field` or getter of a class. */
  async #isSent(symbol: TypeSymbol): Promise<boolean> {
    const { Method, Accessor, Class } = this.#compiler.ts.SymbolFlags
    if (symbol.flags & Method || /^__[@#]|^\uFFFD/.test(String(symbol.escapedName))) return false
    return !(symbol.flags & Accessor && ((await symbol.getParent())?.flags ?? 0) & Class)
  }
}

function isBuiltIn({ declarations }: TypeSymbol): boolean {
  return declarations.some(({ path }) =>
    /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\/|\/undici-types\//.test(path),
  )
}

/** Joins literals of one type into one `enum`. */
function unionOf(schemas: readonly Schema[]): Schema {
  const literals = new Map<unknown, unknown[]>()
  const others = schemas.filter(
    ({ type, enum: values }) =>
      !values || !literals.set(type, [...(literals.get(type) ?? []), ...values]),
  )
  const joined = [...literals].map(([type, values]): Schema =>
    type === 'boolean' && values.length > 1 ? { type } : { type: type as string, enum: values },
  )
  return anyOf([...joined, ...others])
}
