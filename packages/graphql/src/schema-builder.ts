import {
  classAnnotations,
  classChain,
  memberAnnotations,
  parameterAnnotations,
  sourceFacts,
  TenonError,
  type AbstractClass,
  type AnnotationKey,
  type Application,
  type Class,
} from '@tenonjs/contracts'
import { readMethodParameters } from '@tenonjs/support'
import {
  GraphQLBoolean,
  GraphQLEnumType,
  GraphQLError,
  GraphQLFloat,
  GraphQLInputObjectType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLSchema,
  GraphQLString,
  isLeafType,
  type GraphQLFieldConfig,
  type GraphQLInputType,
  type GraphQLNullableType,
  type GraphQLOutputType,
  type GraphQLType,
} from 'graphql'
import {
  Arg,
  Field,
  Input,
  Mutation,
  Query,
  ResolveField,
  Type,
  type Declared,
  type FieldOptions,
} from './annotations.js'

type Fields = Record<string, GraphQLFieldConfig<unknown, unknown>>
type Methods = Record<string, (...args: unknown[]) => unknown>

const DateTime = new GraphQLScalarType({
  name: 'DateTime',
  serialize: (value) => new Date(value as Date).toISOString(),
  parseValue(value) {
    if (
      typeof value === 'string' &&
      /^\d{4}-\d\d-\d\dT.+(Z|[+-]\d\d:\d\d)$/.test(value) &&
      !Number.isNaN(Date.parse(value))
    )
      return new Date(value)
    throw new GraphQLError('A DateTime is written as 2030-01-31T12:00:00Z')
  },
})

const SCALARS = new Map<unknown, GraphQLScalarType>([
  ...([String, 'string'] as const).map((key) => [key, GraphQLString] as const),
  ...([Number, 'number'] as const).map((key) => [key, GraphQLFloat] as const),
  ...([Boolean, 'boolean'] as const).map((key) => [key, GraphQLBoolean] as const),
  [Date, DateTime],
])

export const invalidSchema = (summary: string, hint?: string): TenonError =>
  new TenonError('TENON_INVALID_GRAPHQL_SCHEMA', summary, { hint })

const metadata = (key: string, target: AbstractClass, member: string): unknown =>
  Reflect.getMetadata(`design:${key}`, target.prototype as object, member)

const membersOf = <Value>(
  target: AbstractClass,
  annotation: AnnotationKey<Value>,
): [string, Value][] =>
  [...memberAnnotations(target, annotation)].map(([member, [declared]]) => [
    String(member),
    declared!,
  ])

const pascal = (name: string): string => name[0]!.toUpperCase() + name.slice(1)

/** Makes a schema of the app's decorated classes. */
export class SchemaBuilder {
  readonly resolvers: readonly Class<object>[]
  readonly #app: Application
  readonly #types = {
    input: new Map<unknown, GraphQLNullableType>(),
    output: new Map<unknown, GraphQLNullableType>(),
  }

  constructor(app: Application) {
    this.#app = app
    this.resolvers = app.classes
      .map(({ target }) => target)
      .filter((target) =>
        [Query, Mutation, ResolveField].some(
          (one) => memberAnnotations<unknown>(target, one).size > 0,
        ),
      )
  }

  build(): GraphQLSchema {
    const root = (
      name: string,
      annotation: AnnotationKey<Declared>,
    ): GraphQLObjectType | undefined => {
      const fields = this.#serviceFields(annotation, () => true, 0)
      return Object.keys(fields).length > 0 ? new GraphQLObjectType({ name, fields }) : undefined
    }
    return new GraphQLSchema({ query: root('Query', Query), mutation: root('Mutation', Mutation) })
  }

  /** @param skip 1 if the methods take the parent first. */
  #serviceFields<Value extends Declared>(
    annotation: AnnotationKey<Value>,
    fits: (declared: Value) => boolean,
    skip: number,
    fields: Fields = {},
  ): Fields {
    for (const target of this.resolvers) {
      for (const [method, declared] of membersOf(target, annotation).filter(([, one]) =>
        fits(one),
      )) {
        const name = declared.name ?? method
        if (Object.hasOwn(fields, name))
          throw invalidSchema(
            `${target.name}.${method} is a second field named ${name}`,
            'Give it another name.',
          )
        fields[name] = this.#methodField(target, method, declared, skip, async (parent, args) => {
          const service = (await this.#app.container.getAsync(target)) as Methods
          return service[method]!(...(skip ? [parent, ...args] : args))
        })
      }
    }
    return fields
  }

  #methodField(
    target: AbstractClass,
    method: string,
    declared: Declared,
    skip: number,
    call: (parent: unknown, args: unknown[]) => unknown,
  ): Fields[string] {
    const label = `${target.name}.${method}`
    const owner =
      classChain(target).find(({ prototype }) => Object.hasOwn(prototype as object, method)) ??
      target
    const [written, emitted] = [
      sourceFacts(owner)?.parameters?.()[method],
      metadata('paramtypes', target, method) as unknown[] | undefined,
    ]
    const overrides = parameterAnnotations(target, method, [Arg])
    const parameters = (readMethodParameters(target.prototype as object, method) ?? [])
      .slice(skip)
      .map(({ name: own, hasDefault }, position) => {
        const index = position + skip
        const {
          type,
          name = own,
          nullable = hasDefault,
          description,
        } = (overrides.get(index)?.value ?? {}) as Declared
        if (!name)
          throw invalidSchema(
            `parameter ${index + 1} of ${label} has no name`,
            'Name it, and do not destructure it.',
          )
        const known = written?.[index]
        const inferred =
          typeof known === 'object'
            ? this.#enum(pascal(method) + pascal(name), known)
            : (known ?? emitted?.[index])
        return {
          name,
          hasDefault,
          description,
          type: this.#type(
            type?.() ?? inferred,
            { nullable },
            'input',
            `${name} of ${label}`,
          ) as GraphQLInputType,
        }
      })
    return {
      description: declared.description,
      type: this.#type(
        declared.type?.() ?? metadata('returntype', target, method),
        declared,
        'output',
        label,
      ) as GraphQLOutputType,
      args: Object.fromEntries(
        parameters.map(({ name, type, description }) => [name, { type, description }]),
      ),
      // A parameter with a default does not expect null.
      resolve: (parent, args: Record<string, unknown>) =>
        call(
          parent,
          parameters.map(({ name, hasDefault }) =>
            hasDefault ? (args[name] ?? undefined) : args[name],
          ),
        ),
    }
  }

  /** For a union of literals. Other members than words cannot be those of an enum. */
  #enum(name: string, members: readonly (string | number)[]): GraphQLEnumType | undefined {
    if (!members.every((member) => /^[a-z_]\w*$/i.test(String(member)))) return undefined
    return new GraphQLEnumType({
      name,
      values: Object.fromEntries(members.map((value) => [value, { value }])),
    })
  }

  #type(
    given: unknown,
    { nullable }: FieldOptions,
    side: 'input' | 'output',
    label: string,
  ): GraphQLType {
    const type = Array.isArray(given)
      ? new GraphQLList(this.#type(given[0], {}, side, label))
      : isLeafType(given)
        ? given
        : (SCALARS.get(given) ?? this.#classType(given, side, label))
    return nullable ? type : new GraphQLNonNull(type)
  }

  #classType(given: unknown, side: 'input' | 'output', label: string): GraphQLNullableType {
    const target = given as AbstractClass
    const options =
      typeof given === 'function' && classAnnotations(target, side === 'input' ? Input : Type)[0]
    if (!options)
      throw invalidSchema(
        `the GraphQL type of ${label} is not known`,
        `State it, as in (() => [Post]). A class needs @${side === 'input' ? 'Input' : 'Type'}().`,
      )
    const types = this.#types[side]
    if (!types.has(target)) {
      const named = { name: target.name, ...options }
      const fields = (): Fields => this.#classFields(target, side)
      types.set(
        target,
        side === 'input'
          ? new GraphQLInputObjectType({ ...named, fields: fields as never })
          : new GraphQLObjectType({ ...named, fields }),
      )
    }
    return types.get(target)!
  }

  #classFields(target: AbstractClass, side: 'input' | 'output'): Fields {
    const fields: Fields = {}
    for (const [member, declared] of membersOf(target, Field)) {
      const { name = member, description } = declared
      const method: unknown = classChain(target)
        .map(({ prototype }) => Object.getOwnPropertyDescriptor(prototype, member))
        .find(Boolean)?.value
      if (side === 'input' && name !== member)
        throw invalidSchema(
          `${target.name}.${member} is a field of an input, which cannot have another name`,
        )
      if (typeof method === 'function') {
        fields[name] = this.#methodField(target, member, declared, 0, (parent, args) =>
          Reflect.apply((parent as Methods)[member] ?? method, parent, args),
        )
        continue
      }
      const type = this.#type(
        declared.type?.() ?? metadata('type', target, member),
        declared,
        side,
        `${target.name}.${member}`,
      ) as GraphQLOutputType
      fields[name] = {
        type,
        description,
        ...(side === 'output' && { resolve: (parent) => Reflect.get(parent as object, member) }),
      }
    }
    return side === 'input'
      ? fields
      : this.#serviceFields(ResolveField, ({ parent }) => parent() === target, 1, fields)
  }
}
