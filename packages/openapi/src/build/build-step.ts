import { join, relative, sep } from 'node:path'
import type { BuildContext } from '@tenonjs/cli/compiler'
import type {
  CallExpression,
  ClassDeclaration,
  Expression,
  Node,
  PropertyAccessExpression,
  SourceFile,
} from 'typescript/ast'
import type { Signature } from 'typescript/async'
import { FACTS_FILE, type AppFacts, type HandlerFacts } from '../facts.js'
import { HandlerReader, type Comment } from './handler-facts.js'
import { findAll } from './thrown-errors.js'

type MethodCall = CallExpression & { readonly expression: PropertyAccessExpression }

const ROUTER_METHOD =
  /^(get|post|put|patch|delete|head|options|any|match|add|addRoute|resource|apiResource)$/

/** Leaves in `dist/` what the type checker knows of the app's handlers. */
export async function build(context: BuildContext): Promise<void> {
  const { program, paths, writeFile } = context
  const names = (await program.getSourceFileNames()).filter(
    (name) =>
      join(name).startsWith(paths.base + sep) &&
      /(?<!\.d)\.[cm]?ts$/.test(name) &&
      !relative(paths.base, name).includes('node_modules'),
  )
  const files = await Promise.all(
    names.toSorted().map(async (name) => (await program.getSourceFile(name))!),
  )
  const own = new Set<string>(files.map(({ path }) => path))
  const reader = new HandlerReader(context, (path) => own.has(path))
  const facts: AppFacts = { schemas: reader.schemas.components, classes: [], closures: {} }

  const routed = new Set<string>()
  for (const file of files)
    Object.assign(facts.closures, await readClosures(context, reader, file, routed))
  for (const file of files) {
    for (const node of file.statements.filter((one) => context.ast.isClassDeclaration(one))) {
      if (!node.name || !(routed.has(node.name.text) || mayHandleRequests(context, node))) continue
      facts.classes.push({
        name: node.name.text,
        file: builtPath(context, file),
        methods: await readMethods(context, reader, node),
      })
    }
  }
  writeFile(FACTS_FILE, JSON.stringify(facts))
}

function builtPath({ paths }: BuildContext, file: SourceFile): string {
  return relative(paths.base, file.fileName).replaceAll(sep, '/').replace(/ts$/, 'js')
}

/** A controller, or an exception handler. */
function mayHandleRequests({ ast }: BuildContext, node: ClassDeclaration): boolean {
  const decorators = (node.modifiers ?? []).filter((one) => ast.isDecorator(one))
  const header = [node.name!, ...decorators, ...(node.heritageClauses ?? [])]
    .map((one) => one.getText())
    .join(' ')
  return /Controller|(Error|Exception)Handler/.test(header)
}

async function readMethods(
  { checker, ts }: BuildContext,
  reader: HandlerReader,
  node: ClassDeclaration,
): Promise<Record<string, HandlerFacts>> {
  // Asked of the class's type, so that an inherited generic method has this class's type arguments.
  const type = await checker.getDeclaredTypeOfSymbol(await checker.getSymbolOfDeclaration(node))
  const methods: [string, HandlerFacts][] = []
  for (const symbol of await checker.getPropertiesOfType(type)) {
    if (!(symbol.flags & ts.SymbolFlags.Method) || /^__[@#]/.test(String(symbol.escapedName)))
      continue
    const [method, text, tags] = await Promise.all([
      checker.getTypeOfSymbol(symbol),
      symbol.getDocumentationComment(checker),
      symbol.getJsDocTags(checker),
    ])
    const [signature] = await method.getCallSignatures()
    if (signature) methods.push([symbol.name, await reader.read(signature, { text, tags })])
  }
  return Object.fromEntries(methods)
}

/** @param routed Takes the names that the file's routes mention, since any class may be a controller. */
async function readClosures(
  context: BuildContext,
  reader: HandlerReader,
  file: SourceFile,
  routed: Set<string>,
): Promise<AppFacts['closures']> {
  const { api, ast, checker, program } = context
  const callsIn = (source: SourceFile): MethodCall[] =>
    findAll(source, (node): node is MethodCall => {
      const isMethodCall =
        ast.isCallExpression(node) && ast.isPropertyAccessExpression(node.expression)
      return (
        isMethodCall &&
        node.arguments.length > 1 &&
        ROUTER_METHOD.test((node as MethodCall).expression.name.text)
      )
    })
  const calls = callsIn(file)
  const receivers = await Promise.all(
    calls.map(async ({ expression }) =>
      (await checker.getTypeAtLocation(expression.expression)).getProperty('resource'),
    ),
  )
  if (!receivers.some(Boolean)) return {}

  // The compiler keeps the order of calls, which leads from each to its place in the output.
  const { outputFiles } = await program.getJavaScriptEmit([file.fileName])
  const [path, { text }] = [...outputFiles].find(([name]) => /\.[cm]?js$/.test(name))!
  const { sourceFile: output } = await api.createSourceFile(path, text)
  const emitted = callsIn(output)
  const closures: AppFacts['closures'] = {}
  for (const [index, call] of calls.entries()) {
    const twin = emitted.length === calls.length ? emitted[index] : undefined
    if (!receivers[index] || !twin) continue
    for (const argument of call.arguments) {
      const names = ast.isArrayLiteralExpression(argument) ? [...argument.elements] : [argument]
      for (const name of names) routed.add(name.getText().replace(/^['"]|@.*|.*\./g, ''))
    }
    const signature = await findSignature(context, call.arguments.slice(1))
    if (!signature) continue
    const { line, character } = output.getLineAndCharacterOfPosition(
      twin.expression.name.getStart(),
    )
    closures[`${builtPath(context, file)}:${line + 1}:${character + 1}`] = await reader.read(
      signature,
      await commentOf(call, signature),
    )
  }
  return closures
}

/** The signature of the argument that is a function, or that `withServices()` made of one. */
async function findSignature(
  context: BuildContext,
  args: readonly Expression[],
): Promise<Signature | undefined> {
  const { ast, checker, ts } = context
  for (const argument of args) {
    const type = await checker.getTypeAtLocation(argument)
    const [signature] = await type.getCallSignatures()
    if (signature) return signature
    if ((await type.getSymbol())?.name !== 'InjectedHandler') continue
    if (ast.isCallExpression(argument)) return findSignature(context, argument.arguments.slice(1))
    let symbol = await checker.getSymbolAtLocation(argument)
    if (symbol && symbol.flags & ts.SymbolFlags.Alias)
      symbol = await checker.getAliasedSymbol(symbol)
    const declaration = await symbol?.valueDeclaration?.resolve()
    if (declaration && ast.isVariableDeclaration(declaration) && declaration.initializer)
      return findSignature(context, [declaration.initializer])
  }
  return undefined
}

/** The JSDoc comment before the route's statement, or else before its function. */
async function commentOf(call: Node, { declaration }: Signature): Promise<Comment> {
  const before = (node: Node | undefined): string | undefined =>
    node &&
    /\/\*\*((?:[^*]|\*(?!\/))*)\*\/\s*$/.exec(
      node.getSourceFile().text.slice(node.pos, node.getStart()),
    )?.[1]
  const comment = before(call) ?? before(await declaration?.resolve()) ?? ''
  const [text = '', ...tags] = comment
    .replaceAll(/^[ \t]*\* ?/gm, '')
    .split(/(?:^|\s)@(?=[a-z]+\b)/)
  return {
    text,
    tags: tags.map((tag) => ({ name: /^\w+/.exec(tag)![0], text: tag.replace(/^\w+/, '') })),
  }
}
