import type { Compiler } from '@tenonjs/cli/compiler'
import type { Node } from 'typescript/ast'
import type { JSDocTagInfo, Signature, Type } from 'typescript/async'
import { anyOf, type HandlerFacts, type ResponseFact, type Schema } from '../facts.js'
import { documentedErrors, findAll, literalsOf, ThrownErrors } from './thrown-errors.js'
import { TypeSchemas } from './type-schemas.js'

export interface Comment {
  readonly text: string
  readonly tags: readonly JSDocTagInfo[]
}

const BYTES = 'application/octet-stream'
const STREAMED = /^(Uint8Array|Buffer|ArrayBuffer|Generator|Blob|File)$/

/** Reads what a handler returns, throws and asks of its request. */
export class HandlerReader {
  readonly schemas: TypeSchemas
  readonly #compiler: Compiler
  readonly #errors: ThrownErrors
  readonly #isOwn: (path: string) => boolean

  constructor(compiler: Compiler, isOwn: (path: string) => boolean) {
    this.#compiler = compiler
    this.#isOwn = isOwn
    this.#errors = new ThrownErrors(compiler, isOwn)
    this.schemas = new TypeSchemas(compiler)
  }

  async read(signature: Signature, { text, tags }: Comment): Promise<HandlerFacts> {
    const { checker } = this.#compiler
    const problems = new Set<string>()
    const { declaration } = signature
    const node =
      declaration && this.#isOwn(declaration.path) ? await declaration.resolve() : undefined
    // Errors need no schemas, so the checker finds them meanwhile.
    const [thrown, described] = await Promise.all([
      node ? this.#errors.of(node) : [],
      (async () => {
        const returned = await signature.getReturnType()
        const responses = await this.#responses(
          (await checker.getAwaitedType(returned)) ?? returned,
          problems,
        )
        return {
          ...responses,
          parameters: await this.#parameters(signature, node, problems),
          ...(await this.#requestUses(node, problems)),
        }
      })(),
    ])
    const [summary, ...rest] = text.trim().split(/\n\s*\n/)
    return {
      summary: summary?.replaceAll(/\s+/g, ' ') || undefined,
      description: rest.join('\n\n') || undefined,
      deprecated: tags.some(({ name }) => name === 'deprecated') || undefined,
      ...described,
      errors: [...documentedErrors(tags), ...thrown],
      warnings: [...problems],
    }
  }

  /** Follows how the server turns a returned value into a response. */
  async #responses(
    returned: Type,
    problems: Set<string>,
  ): Promise<Pick<HandlerFacts, 'responses' | 'mayBeEmpty'>> {
    const { checker, ts } = this.#compiler
    const { members, mayBeUndefined } = await this.schemas.membersOf(returned)
    const responses: ResponseFact[] = []
    const json: Type[] = []
    for (const type of members) {
      const name = (await type.getSymbol())?.name ?? ''
      const properties = type.isObjectType() ? await checker.getPropertiesOfType(type) : []
      if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) || name === 'Response') {
        problems.add(
          `it returns ${await checker.typeToString(type)}, which says nothing of the body`,
        )
        responses.push({ status: '2XX', mediaType: '*/*', schema: {} })
      } else if (name === 'HttpResponse' && type.isTypeReference())
        responses.push(
          ...(await this.#typedResponse(await checker.getTypeArguments(type), problems)),
        )
      else if (type.flags & ts.TypeFlags.StringLike)
        responses.push({ mediaType: 'text/plain', schema: { type: 'string' } })
      else if (
        STREAMED.test(name) ||
        properties.some((one) => String(one.escapedName).includes('@asyncIterator'))
      )
        responses.push({ mediaType: /Blob|File/.test(name) ? '*/*' : BYTES })
      else json.push(type)
    }
    const schemas = []
    const isWhole = json.length === members.length && !mayBeUndefined && json.length > 0
    for (const type of isWhole ? [returned] : json)
      schemas.push(await this.schemas.schemaOf(type, problems))
    if (schemas.length > 0)
      responses.push({ mediaType: 'application/json', schema: anyOf(schemas) })
    return { responses, mayBeEmpty: mayBeUndefined }
  }

  async #typedResponse(
    [body, status, media]: readonly Type[],
    problems: Set<string>,
  ): Promise<ResponseFact[]> {
    const { TypeFlags } = this.#compiler.ts
    const statuses = (await literalsOf(status)) as number[]
    const [mediaType = media!.flags & TypeFlags.Never ? undefined : '*/*'] = (await literalsOf(
      media,
    )) as string[]
    if (media!.flags & TypeFlags.String && body!.flags & TypeFlags.Unknown)
      problems.add(
        'its return type is a plain HttpResponse, which says nothing of the body; leave the type out, or give its arguments',
      )
    else if (statuses.length === 0)
      problems.add('its status is any number; give it a type such as 200 | 201')
    const isJson =
      mediaType === 'application/json' || (mediaType === '*/*' && media!.flags & TypeFlags.String)
    const schema = isJson
      ? await this.schemas.schemaOf(body!, problems)
      : mediaType?.startsWith('text/')
        ? { type: 'string' }
        : undefined
    const shown = isJson && !(body!.flags & TypeFlags.Unknown) ? 'application/json' : mediaType
    return (statuses.length > 0 ? statuses : ['2XX' as const]).map((one) => ({
      status: one,
      mediaType: shown,
      schema,
    }))
  }

  async #parameters(
    signature: Signature,
    node: Node | undefined,
    problems: Set<string>,
  ): Promise<HandlerFacts['parameters']> {
    const { ast, checker } = this.#compiler
    const facts: HandlerFacts['parameters'] = []
    for (const [index, parameter] of (node && ast.isMethodDeclaration(node)
      ? node.parameters
      : []
    ).entries()) {
      const isInput = findAll(parameter, ast.isDecorator).some((one) =>
        /^@(Query|Body)\((['"][^'"]*['"])?\)$/.test(one.getText()),
      )
      const described = isInput
        ? await this.schemas.definedSchemaOf(
            await checker.getParameterType(signature, index),
            problems,
          )
        : undefined
      const { initializer } = parameter
      const [value] =
        initializer && described
          ? await literalsOf(await checker.getTypeAtLocation(initializer))
          : []
      facts.push(
        described
          ? {
              schema:
                value === undefined ? described.schema : { ...described.schema, default: value },
            }
          : null,
      )
    }
    return facts
  }

  async #requestUses(
    node: Node | undefined,
    problems: Set<string>,
  ): Promise<Pick<HandlerFacts, 'validated' | 'reads'>> {
    const { ast, checker } = this.#compiler
    const validated: Schema[] = []
    const reads = { query: [] as string[], file: [] as string[], files: [] as string[] }
    for (const {
      expression,
      arguments: [first],
    } of node ? findAll(node, ast.isCallExpression) : []) {
      if (
        !first ||
        !ast.isPropertyAccessExpression(expression) ||
        !/^(validate|query|files?)$/.test(expression.name.text)
      )
        continue
      if (
        (await (await checker.getTypeAtLocation(expression.expression)).getSymbol())?.name !==
        'HttpRequest'
      )
        continue
      let type: Type | undefined = await checker.getTypeAtLocation(first)
      if (expression.name.text !== 'validate') {
        reads[expression.name.text as keyof typeof reads].push(
          ...((await literalsOf(type)) as string[]),
        )
        continue
      }
      for (const name of ['~standard', 'types', 'input'])
        type =
          type && (await checker.getTypeOfPropertyOfType(await type.getNonNullableType(), name))
      if (type) validated.push(await this.schemas.schemaOf(type, problems))
    }
    return { validated, reads }
  }
}
