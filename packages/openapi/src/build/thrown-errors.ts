import type { Compiler } from '@tenonjs/cli/compiler'
import type { CallExpression, Expression, NewExpression, Node } from 'typescript/ast'
import type { Signature, Type } from 'typescript/async'
import type { ErrorFact } from '../facts.js'

/** How many calls deep a handler's errors are looked for. */
const MAX_CALL_DEPTH = 8

/** What one function's own body throws and calls. */
interface Body {
  readonly errors: ErrorFact[]
  readonly callees: Node[]
}

export function findAll<T extends Node>(root: Node, matches: (node: Node) => node is T): T[] {
  const found: T[] = []
  const visit = (node: Node): void => {
    if (matches(node)) found.push(node)
    node.forEachChild(visit)
  }
  root.forEachChild(visit)
  return found
}

export async function literalsOf(type: Type | undefined): Promise<unknown[]> {
  const all = type?.isUnionType() ? await type.getTypes() : type ? [type] : []
  return all.every((one) => one.isLiteralType()) ? all.map(({ value }) => value) : []
}

const isErrorStatus = (value: unknown): value is number =>
  typeof value === 'number' && value >= 400 && value <= 599

/** Finds the HTTP errors of a function and of the app's functions that it calls. */
export class ThrownErrors {
  readonly #compiler: Compiler
  readonly #isOwn: (path: string) => boolean
  readonly #bodies = new Map<Node, Promise<Body>>()
  readonly #documented = new Map<string, Promise<ErrorFact[]>>()

  constructor(compiler: Compiler, isOwn: (path: string) => boolean) {
    this.#compiler = compiler
    this.#isOwn = isOwn
  }

  async of(handler: Node): Promise<ErrorFact[]> {
    const errors = new Map<string, ErrorFact>()
    const seen = new Set([handler])
    let level = [handler]
    for (let depth = 0; depth <= MAX_CALL_DEPTH && level.length > 0; depth++) {
      const bodies = await Promise.all(level.map((node) => this.#body(node)))
      for (const error of bodies.flatMap((body) => body.errors))
        errors.set(JSON.stringify(error), error)
      level = bodies
        .flatMap(({ callees }) => callees)
        .filter((node) => !seen.has(node) && seen.add(node))
    }
    return [...errors.values()]
  }

  #body(node: Node): Promise<Body> {
    if (!this.#bodies.has(node)) this.#bodies.set(node, this.#read(node))
    return this.#bodies.get(node)!
  }

  async #read(node: Node): Promise<Body> {
    const { ast, checker } = this.#compiler
    const body: Body = { errors: [], callees: [] }
    const isCall = (one: Node): one is CallExpression | NewExpression =>
      (ast.isCallExpression(one) || ast.isNewExpression(one)) && !ast.isDecorator(one.parent)
    const follow = async (signature: Signature | undefined): Promise<Node[]> => {
      const declaration = signature?.declaration
      return declaration && this.#isOwn(declaration.path) ? [(await declaration.resolve())!] : []
    }
    const calls = findAll(node, isCall).map(async (call): Promise<Body> => {
      const signature = await checker.getResolvedSignature(call)
      const callees = await follow(signature)
      // A function that is passed on, as in `.catch(explain)`, may be called.
      for (const name of (call.arguments ?? []).filter((one) => ast.isIdentifier(one)))
        callees.push(
          ...(await follow((await (await checker.getTypeAtLocation(name)).getCallSignatures())[0])),
        )
      const constructs =
        ast.isNewExpression(call) || call.expression.kind === ast.SyntaxKind.SuperKeyword
      const made = constructs
        ? await this.#errorsOf(await signature.getReturnType(), call.arguments)
        : []
      return {
        callees,
        errors: [...made, ...(await this.#fromComment(signature, call.expression))],
      }
    })
    const thrown = findAll(node, ast.isThrowStatement)
      .filter(({ expression }) => !ast.isNewExpression(expression))
      .map(async ({ expression }): Promise<Body> => {
        const type = await checker.getTypeAtLocation(expression)
        const members = type.isUnionType() ? await type.getTypes() : [type]
        return {
          callees: [],
          errors: (await Promise.all(members.map((one) => this.#errorsOf(one)))).flat(),
        }
      })
    for (const { errors, callees } of await Promise.all([...calls, ...thrown])) {
      body.errors.push(...errors)
      body.callees.push(...callees)
    }
    return body
  }

  /** The status is in the error's type, or else it is the constructor's first argument. */
  async #errorsOf(type: Type, args: readonly Expression[] = []): Promise<ErrorFact[]> {
    const { ast, checker } = this.#compiler
    const property = (name: string): Promise<Type | undefined> =>
      checker.getTypeOfPropertyOfType(type, name)
    const [status, summary, expose] = await Promise.all(
      ['status', 'summary', 'expose'].map(property),
    )
    if (!status || !(summary ?? expose)) return []
    const sources = async function* (): AsyncGenerator<Type | undefined> {
      yield status
      if (type.isTypeReference()) yield (await checker.getTypeArguments(type))[0]
      for (const base of (await type.getBaseTypes()) ?? [])
        if (base.isTypeReference()) yield (await checker.getTypeArguments(base))[0]
      if (args[0]) yield await checker.getTypeAtLocation(args[0])
    }
    for await (const source of sources()) {
      const statuses = (await literalsOf(source)).filter(isErrorStatus)
      if (statuses.length === 0) continue
      const [template] = await literalsOf(await property('template'))
      const [code] = template === undefined ? [] : await literalsOf(await property('code'))
      const description =
        (template as string | undefined) ??
        args.find((one) => ast.isStringLiteralLikeNode(one))?.text
      return statuses.map((one) => ({ status: one, description, code: code as ErrorFact['code'] }))
    }
    return []
  }

  /** A function says `@throws 404 Not found` in its comment. */
  #fromComment({ declaration }: Signature, callee: Expression): Promise<ErrorFact[]> {
    if (!declaration || /\/lib\.[\w.]+\.d\.ts$/.test(declaration.path)) return Promise.resolve([])
    const key = `${declaration.path}:${declaration.index}`
    if (!this.#documented.has(key)) this.#documented.set(key, this.#readComment(callee))
    return this.#documented.get(key)!
  }

  async #readComment(callee: Expression): Promise<ErrorFact[]> {
    const { checker, ts } = this.#compiler
    let symbol = await checker.getSymbolAtLocation(callee)
    if (symbol && symbol.flags & ts.SymbolFlags.Alias)
      symbol = await checker.getAliasedSymbol(symbol)
    return documentedErrors((await symbol?.getJsDocTags(checker)) ?? [])
  }
}

export function documentedErrors(
  tags: readonly { name: string; text?: string | undefined }[],
): ErrorFact[] {
  return tags.flatMap(({ name, text = '' }) => {
    const [, status, description] = /^\s*([45]\d\d)\b\s*(.*?)\.?\s*$/s.exec(text) ?? []
    return name === 'throws' && status
      ? [{ status: Number(status), description: description || undefined }]
      : []
  })
}
