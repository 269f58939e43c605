import { EntryPoints } from '@tenonjs/context'
import {
  classAnnotations,
  classChain,
  Logger,
  memberAnnotations,
  sourceFacts,
  TenonError,
  type Application,
  type Class,
  type DeclaredType,
} from '@tenonjs/contracts'
import { isPlainObject, readMethodParameters, type Parameter } from '@tenonjs/support'
import { RpcMethod, RpcService, type RpcMethodOptions } from '../annotations.js'
import {
  CARRIER,
  CODES,
  methodPath,
  RpcError,
  type Outcome,
  type RpcProtocol,
} from '../protocol.js'

interface Method extends RpcMethodOptions {
  readonly target: Class<object>
  readonly name: string
  readonly parameters: readonly Parameter[]
  readonly types: readonly (DeclaredType | undefined)[]
}

export const failure = (code: number, message: string, data?: unknown): Outcome => ({
  error: { code, message, data },
})

/** @returns the arguments, or what is wrong with them. */
async function readArguments(
  { parameters, types, params: schemas = [] }: Method,
  given: unknown[] | Record<string, unknown>,
): Promise<unknown[] | string> {
  const isList = Array.isArray(given)
  if (!isList && Object.keys(given).some((key) => !parameters.some(({ name }) => name === key)))
    return 'a name is not that of a parameter'
  const args = isList
    ? [...given]
    : parameters.map(({ name = '' }) => (Object.hasOwn(given, name) ? given[name] : undefined))
  if (args.length > parameters.length && !parameters.at(-1)?.rest)
    return `it takes ${parameters.length} at most`
  for (const [index, { name = String(index), hasDefault, rest }] of parameters.entries()) {
    const [value, type, schema] = [args[index], types[index], schemas[index]]
    if (schema) {
      const result = await schema['~standard'].validate(value)
      if (result.issues) return `${name}: ${result.issues[0]?.message}`
      args[index] = result.value
    } else if (value === undefined) {
      if (!hasDefault && !rest) return `${name} is missing`
    } else if (
      type &&
      value !== null &&
      (typeof type === 'string' ? typeof value !== type : !type.includes(value as string))
    )
      return `${name} must be ${typeof type === 'string' ? `a ${type}` : `one of ${type.join(', ')}`}`
  }
  return args
}

/** The app's `@RpcService` classes, and the one way to call them. */
export class Services {
  readonly all: {
    readonly target: Class<object>
    readonly name: string
    readonly protocols: readonly RpcProtocol[]
  }[] = []
  readonly problems: TenonError[] = []
  readonly #app: Application
  /** By protocol and path. */
  readonly #methods = new Map<string, Method>()

  constructor(app: Application) {
    this.#app = app
    for (const { target } of app.classes) {
      for (const { name = target.name, protocol = 'jsonrpc-http' } of classAnnotations(
        target,
        RpcService,
      ))
        this.#add(target, name, [protocol].flat())
    }
  }

  /** Never rejects. */
  async call(
    protocol: RpcProtocol,
    path: string,
    params: unknown[] | Record<string, unknown>,
    context: unknown,
  ): Promise<Outcome> {
    const method = this.#methods.get(`${protocol} ${path}`)
    if (!method) return failure(CODES.method, 'Method not found')
    const { container } = this.#app
    const run = async (): Promise<Outcome> => {
      const args = await readArguments(method, params)
      if (typeof args === 'string') return failure(CODES.params, 'Invalid params', args)
      const service = (await container.getAsync(method.target)) as Record<
        string,
        (...args: unknown[]) => unknown
      >
      return { result: (await service[method.name]!(...args)) ?? null }
    }
    const carrier: unknown = isPlainObject(context) && Reflect.get(context, CARRIER)
    const entry = {
      kind: 'rpc',
      name: path,
      headers: isPlainObject(carrier) ? (carrier as Record<string, string>) : undefined,
    }
    try {
      // Over HTTP, a call stays in its request, with the user that middleware found.
      return await (protocol === 'jsonrpc-http'
        ? run()
        : container.get(EntryPoints).run(entry, run))
    } catch (error) {
      if (!(error instanceof RpcError))
        container.get(Logger).error('An RPC method failed', { error, method: path })
      const { code, message, data } =
        error instanceof RpcError ? error : new RpcError(CODES.thrown, 'Internal error')
      return failure(CODES.thrown, message, { class: 'RpcError', code, message, data })
    }
  }

  #add(target: Class<object>, service: string, protocols: readonly RpcProtocol[]): void {
    const refuse = (summary: string, hint: string): unknown =>
      this.problems.push(new TenonError('TENON_INVALID_OPTIONS', summary, { hint }))
    const declared = memberAnnotations(target, RpcMethod)
    if (declared.size === 0)
      refuse(
        `${target.name} has @RpcService, but no method to call`,
        'Put @RpcMethod() on each method that others may call.',
      )
    this.all.push({ target, name: service, protocols })
    for (const [key, [options]] of declared) {
      const name = String(key)
      const parameters = readMethodParameters(target.prototype as object, name) ?? []
      const owner =
        classChain(target).find(({ prototype }) => Object.hasOwn(prototype as object, name)) ??
        target
      const types = sourceFacts(owner)?.parameters?.()[name] ?? []
      for (const route of protocols.map((protocol) => `${protocol} ${methodPath(service, name)}`)) {
        if (this.#methods.has(route))
          refuse(`two services have the method ${route}`, 'Give one of them another name.')
        this.#methods.set(route, { ...options, target, name, parameters, types })
      }
    }
  }
}
