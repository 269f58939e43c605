import { readFileSync } from 'node:fs'
import { join, normalize, relative } from 'node:path'
import { TenonError, type AppPaths } from '@tenonjs/contracts'
import type { ClassLikeDeclaration, Node, SourceFile } from 'typescript/ast'
import type { Diagnostic } from 'typescript/async'
import { readClassFacts, readSignatures, type ClassFacts } from './class-facts.js'
import type { Compiler } from './compiler.js'
import { importRewriter, type RewriteImport } from './import-aliases.js'
import { isCopied } from './source-files.js'

const SCRIPT = /\.[cm]?js$/
const SCANNED_FILE = /^app[\\/](?!.*\.(test|spec)\.\w+$)/
const GLOBAL_TYPE = /^(Object|Function|String|Number|Boolean|BigInt|Array|Promise|void 0)$/
const TYPE_GUARD = 'function __tenonType(read) { try { return read() } catch { return undefined } }'

/** A replacement in emitted code. It adds no line before the code ends, so source maps hold. */
interface Edit {
  readonly start: number
  readonly end: number
  readonly text: string
}

/** `source` is the class's file, as a path within the app. */
type AppClass = ClassFacts & { readonly source: string }

/**
 * Checks and compiles the app. Gives the text of each output file by its absolute path.
 * @param copied The files that will be copied to `dist/`, unless there is output in their place.
 */
export async function emit(
  compiler: Compiler,
  paths: AppPaths,
  copied: readonly string[],
): Promise<Map<string, string>> {
  const { api, program } = compiler
  // The order in which `tsc` asks: a later kind of error is mostly noise while an earlier one stands.
  assertNoErrors(compiler, await program.getConfigFileParsingDiagnostics())
  assertNoErrors(compiler, await program.getSyntacticDiagnostics())
  assertNoErrors(compiler, await program.getProgramDiagnostics())
  assertNoErrors(compiler, await program.getGlobalDiagnostics())
  assertNoErrors(compiler, await program.getSemanticDiagnostics())
  const { outputFiles, diagnostics } = await program.emitToString()
  assertNoErrors(compiler, diagnostics)

  const outputs = new Map<string, string>()
  for (const [path, { text }] of outputFiles) outputs.set(normalize(path), text)
  const copies = copied.filter((file) => !outputs.has(join(paths.code, file)))
  const built = new Set([...outputs.keys(), ...copies.map((file) => join(paths.code, file))])
  const rewrite = await importRewriter(compiler, paths, built)

  const scripts = [...outputFiles]
    .filter(([path]) => SCRIPT.test(path))
    .map(([path, { text, sourceFileName }]) => ({
      path: normalize(path),
      source: normalize(sourceFileName!),
      text,
    }))
  for (const file of copies.filter(isCopied).filter((one) => SCRIPT.test(one))) {
    const source = join(paths.base, file)
    scripts.push({ path: join(paths.code, file), source, text: readFileSync(source, 'utf8') })
  }
  const patched = scripts.map(async ({ path, source, text }) => {
    const { sourceFile: emitted } = await api.createSourceFile(path, text)
    const edits = await rewriteImports(compiler, emitted, source, rewrite)
    const original = SCRIPT.test(source) ? undefined : await program.getSourceFile(source)
    const facts = original ? await readClassFacts(compiler, original) : []
    if (original) {
      edits.push(
        ...guardMetadata(compiler, emitted),
        ...recordFacts(emitted, facts),
        ...recordNestedSignatures(compiler, original, emitted),
      )
    }
    if (edits.length > 0) outputs.set(path, applyEdits(text, edits))
    return facts.map((one) => ({ ...one, source: relative(paths.base, source) }))
  })
  const classes = (await Promise.all(patched)).flat()
  assertPublicActions(classes)
  assertReachable(classes)
  return outputs
}

function assertNoErrors({ ts, program }: Compiler, diagnostics: readonly Diagnostic[]): void {
  const errors = diagnostics.filter(({ category }) => category === ts.DiagnosticCategory.Error)
  if (errors.length === 0) return
  const colors = process.stderr.isTTY && process.stderr.hasColors()
  const format = colors ? ts.formatDiagnosticsWithColorAndContext : ts.formatDiagnostics
  throw new TenonError('TENON_BUILD_FAILED', 'the app does not compile', {
    details: [format(ts.sortAndDeduplicateDiagnostics(errors), program).trim()],
  })
}

function assertPublicActions(classes: readonly AppClass[]): void {
  const details: string[] = []
  for (const { source, name: owner, methods } of classes.filter((one) => one.autoController)) {
    for (const { line, name, access } of methods.filter((one) => one.access !== 'public'))
      details.push(`${source}:${line}  ${owner}.${name} is ${access}; name it #${name}`)
  }
  if (details.length === 0) return
  const summary = '@AutoController would serve a method that is not public'
  const hint = '`private` and `protected` are erased at run time. Use #name, which is not.'
  throw new TenonError('TENON_BUILD_FAILED', summary, { details, hint })
}

function assertReachable(classes: readonly AppClass[]): void {
  const details: string[] = []
  for (const { source, line, name, unreachableDecorator } of classes) {
    if (unreachableDecorator && SCANNED_FILE.test(source))
      details.push(`${source}:${line}  ${name} has @${unreachableDecorator} but is not exported`)
  }
  if (details.length === 0) return
  const summary = 'a decorated class would never be found'
  const hint = 'Tenon finds the classes that files under app/ export. Write `export class`.'
  throw new TenonError('TENON_BUILD_FAILED', summary, { details, hint })
}

/**
 * Where two files import each other, reading a class for its metadata throws before the module
 * has loaded. The guard gives `undefined` instead, for which the container has a clear error.
 */
function guardMetadata({ ast }: Compiler, file: SourceFile): Edit[] {
  if (!file.text.includes('__metadata')) return []
  const edits = findAll(file, ast.isCallExpression)
    .filter(({ expression }) => {
      const callee = ast.isPropertyAccessExpression(expression) ? expression.name : expression
      return ast.isIdentifier(callee) && callee.text === '__metadata'
    })
    .flatMap((call) => call.arguments.slice(1))
    .flatMap((value) => (ast.isArrayLiteralExpression(value) ? [...value.elements] : [value]))
    .filter((type) => !GLOBAL_TYPE.test(type.getText()))
    .map((type) => replace(type, `__tenonType(() => ${type.getText()})`))
  return edits.length > 0 ? [...edits, append(file, TYPE_GUARD)] : []
}

async function rewriteImports(
  { ast }: Compiler,
  file: SourceFile,
  source: string,
  rewrite: RewriteImport,
): Promise<Edit[]> {
  const edits = file.imports.filter(ast.isStringLiteralLikeNode).map(async (node) => {
    const { parent } = node
    const isRequire = ast.isCallExpression(parent) && parent.expression.getText() === 'require'
    const path = await rewrite(node.text, source, isRequire ? 'require' : 'import')
    return path === undefined ? [] : [replace(node, JSON.stringify(path))]
  })
  return (await Promise.all(edits)).flat()
}

/** Adds the statements that store what `sourceFacts(TheClass)` reads. */
function recordFacts(file: SourceFile, classes: readonly ClassFacts[]): Edit[] {
  return classes.map(({ name, abstract, methods, signatures }) => {
    const hidden = methods.filter(({ access }) => access !== 'public').map((one) => one.name)
    const types = methods.map(
      (method) =>
        `[${JSON.stringify(method.name)}]: [${method.types.map((type) => JSON.stringify(type) ?? 'undefined').join(', ')}]`,
    )
    const facts = `abstract: ${abstract}, hiddenMethods: ${JSON.stringify(hidden)}, parameters: () => ({ ${types.join(', ')} }), methods: ${JSON.stringify(signatures)}`
    return append(file, defineFacts(name, facts))
  })
}

/**
 * A class in a function, such as a mixin, or one with no name, is out of reach at the end of the
 * file. If it has decorators, a static block records its methods' parameters.
 */
function recordNestedSignatures(
  compiler: Compiler,
  original: SourceFile,
  emitted: SourceFile,
): Edit[] {
  const { ast } = compiler
  if (!emitted.text.includes('__decorate')) return []
  const isDecorated = (node: Node): boolean =>
    node.forEachChild((child) => ast.isDecorator(child)) === true
  const classesIn = (file: SourceFile): ClassLikeDeclaration[] =>
    findAll(file, ast.isClassLikeDeclaration).filter(
      ({ flags }) => !(flags & ast.NodeFlags.Ambient),
    )
  const unmatched = classesIn(emitted)
  return classesIn(original).flatMap((node) => {
    // The compiler keeps the names and the order of classes.
    const index = unmatched.findIndex(({ name }) => name?.text === node.name?.text)
    const [compiled] = index === -1 ? [] : unmatched.splice(index, 1)
    const isTopLevel = node.name && ast.isSourceFile(node.parent)
    if (!compiled || isTopLevel || ![node, ...node.members].some(isDecorated)) return []
    const facts = defineFacts('this', `methods: ${JSON.stringify(readSignatures(compiler, node))}`)
    return { start: compiled.end - 1, end: compiled.end - 1, text: `static { ${facts} } ` }
  })
}

function defineFacts(target: string, members: string): string {
  const key = 'globalThis.Symbol.for("tenon.source-facts")'
  return `globalThis.Reflect.defineProperty(${target}, ${key}, { configurable: true, value: { ${members} } });`
}

function findAll<T extends Node>(root: Node, matches: (node: Node) => node is T): T[] {
  const found: T[] = []
  const visit = (node: Node): void => {
    if (matches(node)) found.push(node)
    node.forEachChild(visit)
  }
  visit(root)
  return found
}

function replace(node: Node, text: string): Edit {
  return { start: node.getStart(), end: node.end, text }
}

function append(file: SourceFile, statement: string): Edit {
  const { end } = file.statements.at(-1)!
  return { start: end, end, text: `\n${statement}` }
}

function applyEdits(code: string, edits: readonly Edit[]): string {
  return edits
    .toSorted((a, b) => a.start - b.start)
    .reduceRight(
      (result, { start, end, text }) => result.slice(0, start) + text + result.slice(end),
      code,
    )
}
