import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { DeclaredType, SourceFacts } from '@tenonjs/contracts'
import type {
  ClassDeclaration,
  ClassLikeDeclaration,
  MethodDeclaration,
  Node,
  ParameterDeclaration,
  SourceFile,
  TypeNode,
} from 'typescript/ast'
import type { LiteralType, Symbol as TypeSymbol, Type } from 'typescript/async'
import type { Compiler } from './compiler.js'

/** The decorators that take effect only on a class that the scan finds. */
const SCANNED =
  /^(Controller|AutoController|Listener|Command|Aspect|Policy|WebSocket|RpcService|Consumer|Mutation|ResolveField)$/

/** What the compiler erases from a class and Tenon needs to know. */
export interface ClassFacts {
  readonly name: string
  readonly line: number
  readonly abstract: boolean
  readonly autoController: boolean
  /** A decorator that has no effect, because the class is neither exported nor used in its file. */
  readonly unreachableDecorator: string | undefined
  /** The instance methods. */
  readonly methods: readonly MethodFacts[]
  readonly signatures: SourceFacts['methods']
}

interface MethodFacts {
  readonly name: string
  readonly line: number
  readonly access: 'public' | 'protected' | 'private'
  readonly types: readonly (DeclaredType | undefined)[]
}

export function readClassFacts(compiler: Compiler, file: SourceFile): Promise<ClassFacts[]> {
  const { ast } = compiler
  const classes = file.statements
    .filter(ast.isClassDeclaration)
    .filter((node) => node.name && !(node.modifierFlags & ast.ModifierFlags.Ambient))
  return Promise.all(classes.map((node) => readClass(compiler, node)))
}

async function readClass(compiler: Compiler, node: ClassDeclaration): Promise<ClassFacts> {
  const { ast } = compiler
  const methods = methodsOf(compiler, node).filter(
    ({ modifierFlags }) => !(modifierFlags & ast.ModifierFlags.Static),
  )
  const decorators = await scannedDecorators(compiler, [node, ...methods])
  const [scanned] = decorators
  return {
    name: node.name!.text,
    line: lineOf(node.name!),
    abstract: (node.modifierFlags & ast.ModifierFlags.Abstract) !== 0,
    autoController: decorators.includes('AutoController'),
    unreachableDecorator: scanned && !(await isReachable(compiler, node)) ? scanned : undefined,
    methods: await Promise.all(methods.map((method) => readMethod(compiler, method))),
    signatures: readSignatures(compiler, node),
  }
}

/** The parameters of a class's methods, which a decorator's wrapper would hide at run time. */
export function readSignatures(
  compiler: Compiler,
  node: ClassLikeDeclaration,
): SourceFacts['methods'] {
  const { ast } = compiler
  return methodsOf(compiler, node).map((method) => ({
    name: methodName(compiler, method),
    static: (method.modifierFlags & ast.ModifierFlags.Static) !== 0,
    parameters: parametersOf(method).map(({ name, initializer, dotDotDotToken }) => ({
      name: ast.isIdentifier(name) ? name.text : undefined,
      hasDefault: initializer !== undefined,
      rest: dotDotDotToken !== undefined,
    })),
  }))
}

/** Leaves out `#private` methods, and the signatures of overloads and abstract methods. */
function methodsOf({ ast }: Compiler, node: ClassLikeDeclaration): MethodDeclaration[] {
  return node.members
    .filter(ast.isMethodDeclaration)
    .filter(({ name, body }) => body && !ast.isPrivateIdentifier(name))
}

function methodName({ ast }: Compiler, { name }: MethodDeclaration): string {
  return ast.isComputedPropertyName(name) ? name.getText() : name.text
}

function parametersOf(method: MethodDeclaration): ParameterDeclaration[] {
  return method.parameters.filter(({ name }) => name.getText() !== 'this')
}

async function readMethod(compiler: Compiler, node: MethodDeclaration): Promise<MethodFacts> {
  const { ast } = compiler
  const { Private, Protected } = ast.ModifierFlags
  const flags = node.modifierFlags
  return {
    name: methodName(compiler, node),
    line: lineOf(node.name),
    access: flags & Private ? 'private' : flags & Protected ? 'protected' : 'public',
    types: await Promise.all(parametersOf(node).map((one) => declaredType(compiler, one))),
  }
}

function lineOf(node: Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1
}

/** What a name refers to, through any imports and re-exports. */
async function symbolAt({ ts, checker }: Compiler, name: Node): Promise<TypeSymbol | undefined> {
  const symbol = await checker.getSymbolAtLocation(name)
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
}

/** Those of Tenon's `SCANNED` decorators that the nodes have, by their original names. */
async function scannedDecorators(
  compiler: Compiler,
  nodes: readonly (ClassDeclaration | MethodDeclaration)[],
): Promise<string[]> {
  const { ast } = compiler
  const names = nodes
    .flatMap(({ modifiers }) => modifiers?.filter(ast.isDecorator) ?? [])
    .map(async ({ expression }) => {
      if (!ast.isCallExpression(expression)) return []
      const symbol = await symbolAt(compiler, expression.expression)
      const file = symbol && SCANNED.test(symbol.name) && symbol.valueDeclaration?.path
      return file && packageNameOf(file)?.startsWith('@tenonjs/') ? [symbol!.name] : []
    })
  return (await Promise.all(names)).flat()
}

function packageNameOf(path: string): string | undefined {
  const folder = dirname(path)
  if (folder === path) return undefined
  const manifest = join(folder, 'package.json')
  if (!existsSync(manifest)) return packageNameOf(folder)
  return (JSON.parse(readFileSync(manifest, 'utf8').trim()) as { name?: string }).name
}

/** Any reference from outside the class may export it, extend it or put it in a list. */
async function isReachable({ ast, checker }: Compiler, node: ClassDeclaration): Promise<boolean> {
  if (node.modifierFlags & ast.ModifierFlags.Export) return true
  const symbol = await checker.getSymbolOfDeclaration(node)
  const handles = await checker.getReferencesToSymbolInFile(node.getSourceFile().fileName, symbol)
  const references = await Promise.all(handles.map((handle) => handle.resolve()))
  return references.some(
    (one) =>
      one && !(one.flags & ast.NodeFlags.JSDoc) && (one.pos < node.pos || one.end > node.end),
  )
}

/** A parameter's type, if text from a request can be converted to it. */
async function declaredType(
  compiler: Compiler,
  parameter: ParameterDeclaration,
): Promise<DeclaredType | undefined> {
  const { TypeFlags } = compiler.ts
  const type = await compiler.checker.getTypeAtLocation(parameter)
  const members = (await unionMembers(type)).filter(({ flags }) => !(flags & TypeFlags.Nullable))
  if (members.length === 0) return undefined

  const values = members.map(literalValue)
  if (values.every((value) => value !== undefined)) {
    const order = parameter.type ? await writtenOrder(compiler, parameter.type) : []
    return values.toSorted((a, b) => order.indexOf(a) - order.indexOf(b))
  }
  const primitives = await Promise.all(members.map((member) => primitiveOf(compiler, member)))
  return new Set(primitives).size === 1 ? primitives[0] : undefined
}

async function unionMembers(type: Type): Promise<readonly Type[]> {
  return type.isUnionType() ? type.getTypes() : [type]
}

function literalValue(type: Type): string | number | undefined {
  const { value } = type as Partial<LiteralType>
  return typeof value === 'string' || Number.isFinite(value)
    ? (value as string | number)
    : undefined
}

async function primitiveOf({ ts }: Compiler, type: Type): Promise<DeclaredType | undefined> {
  // A branded type, such as `number & { brand: 'id' }`, is its primitive at run time.
  const parts = type.isIntersectionType() ? await type.getTypes() : [type]
  const flags = parts.reduce((all, part) => all | part.flags, 0)
  if (flags & ts.TypeFlags.StringLike) return 'string'
  if (flags & ts.TypeFlags.NumberLike) return 'number'
  if (flags & ts.TypeFlags.BooleanLike) return 'boolean'
  return flags & ts.TypeFlags.BigIntLike ? 'bigint' : undefined
}

/** The checker sorts a union's literals, but an error message should list them as written. */
async function writtenOrder(compiler: Compiler, node: TypeNode): Promise<unknown[]> {
  const { ast, checker } = compiler
  if (ast.isUnionTypeNode(node))
    return (await Promise.all(node.types.map((part) => writtenOrder(compiler, part)))).flat()
  if (ast.isTypeOperatorNode(node)) {
    const keys = await (await checker.getTypeFromTypeNode(node.type)).getProperties()
    return keys.map(({ name }) => name)
  }
  if (ast.isIndexedAccessTypeNode(node)) {
    const keys = await (await checker.getTypeFromTypeNode(node.objectType)).getProperties()
    return (await checker.getTypeOfSymbol(keys)).map(literalValue)
  }
  if (ast.isTypeReferenceNode(node) && !node.typeArguments) {
    const symbol = await symbolAt(compiler, node.typeName)
    const handle = symbol?.declarations.find(
      (one) => one.kind === ast.SyntaxKind.TypeAliasDeclaration,
    )
    const alias = await handle?.resolve()
    if (alias && ast.isTypeAliasDeclaration(alias)) return writtenOrder(compiler, alias.type)
  }
  return (await unionMembers(await checker.getTypeFromTypeNode(node))).map(literalValue)
}
