import { relative } from 'node:path'
import { TenonError, type AppPaths } from '@tenonjs/contracts'
import type { Node, SourceFile } from 'typescript/ast'
import type { Diagnostic } from 'typescript/async'
import { readClassFacts, type ClassFacts } from './class-facts.js'
import type { Compiler } from './compiler.js'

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

/** Checks and compiles the app. Gives the text of each output file by its absolute path. */
export async function emit(compiler: Compiler, paths: AppPaths): Promise<Map<string, string>> {
  const { api, program } = compiler
  // The order in which `tsc` asks: a later kind of error is mostly noise while an earlier one stands.
  assertNoErrors(compiler, await program.getConfigFileParsingDiagnostics())
  assertNoErrors(compiler, await program.getSyntacticDiagnostics())
  assertNoErrors(compiler, await program.getProgramDiagnostics())
  assertNoErrors(compiler, await program.getGlobalDiagnostics())
  assertNoErrors(compiler, await program.getSemanticDiagnostics())
  const { outputFiles, diagnostics } = await program.emitToString()
  assertNoErrors(compiler, diagnostics)

  const outputs = await Promise.all(
    [...outputFiles].map(async ([path, { text, sourceFileName: source = path }]) => {
      const isTypeScript = SCRIPT.test(path) && !SCRIPT.test(source)
      const file = isTypeScript ? await program.getSourceFile(source) : undefined
      const classes = file ? await readClassFacts(compiler, file) : []
      if (file) {
        const { sourceFile } = await api.createSourceFile(path, text)
        text = applyEdits(text, [
          ...guardMetadata(compiler, sourceFile),
          ...recordFacts(sourceFile, classes),
        ])
      }
      return { path, text, source: relative(paths.base, source), classes }
    }),
  )
  assertUsable(outputs.flatMap(({ source, classes }) => classes.map((one) => ({ ...one, source }))))
  return new Map(outputs.map(({ path, text }) => [path, text]))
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

function assertUsable(classes: readonly (ClassFacts & { source: string })[]): void {
  const refuse = (summary: string, details: readonly string[], hint: string): void => {
    if (details.length > 0) throw new TenonError('TENON_BUILD_FAILED', summary, { details, hint })
  }
  refuse(
    '@AutoController would serve a method that is not public',
    classes
      .filter(({ autoController }) => autoController)
      .flatMap(({ source, name: owner, methods }) =>
        methods
          .filter(({ access }) => access !== 'public')
          .map(
            ({ line, name, access }) =>
              `${source}:${line}  ${owner}.${name} is ${access}; name it #${name}`,
          ),
      ),
    '`private` and `protected` are erased at run time. Use #name, which is not.',
  )
  refuse(
    'a decorated class would never be found',
    classes
      .filter(
        ({ source, unreachableDecorator }) => unreachableDecorator && SCANNED_FILE.test(source),
      )
      .map(
        ({ source, line, name, unreachableDecorator }) =>
          `${source}:${line}  ${name} has @${unreachableDecorator} but is not exported`,
      ),
    'Tenon finds the classes that files under app/ export. Write `export class`.',
  )
}

/**
 * Where two files import each other, reading a class for its metadata throws before the module
 * has loaded. The guard gives `undefined` instead, for which the container has a clear error.
 */
function guardMetadata({ ast }: Compiler, file: SourceFile): Edit[] {
  const edits: Edit[] = []
  const visit = (node: Node): void => {
    if (!ast.isCallExpression(node)) return node.forEachChild(visit)
    const { expression, arguments: args } = node
    const callee = ast.isPropertyAccessExpression(expression) ? expression.name : expression
    if (!ast.isIdentifier(callee) || callee.text !== '__metadata' || !args[1])
      return node.forEachChild(visit)
    for (const type of ast.isArrayLiteralExpression(args[1]) ? args[1].elements : [args[1]]) {
      if (GLOBAL_TYPE.test(type.getText())) continue
      edits.push(replace(type, `__tenonType(() => ${type.getText()})`))
    }
  }
  visit(file)
  return edits.length > 0 ? [...edits, append(file, TYPE_GUARD)] : []
}

/** Adds the statements that store what `sourceFacts(TheClass)` reads. */
function recordFacts(file: SourceFile, classes: readonly ClassFacts[]): Edit[] {
  return classes.map(({ name, abstract, methods }) => {
    const hidden = methods.filter(({ access }) => access !== 'public').map((one) => one.name)
    const types = methods.map(
      (method) =>
        `[${JSON.stringify(method.name)}]: [${method.types.map((type) => JSON.stringify(type) ?? 'undefined').join(', ')}]`,
    )
    const facts = `abstract: ${abstract}, hiddenMethods: ${JSON.stringify(hidden)}, parameters: () => ({ ${types.join(', ')} })`
    return append(file, defineFacts(name, facts))
  })
}

function defineFacts(target: string, members: string): string {
  const key = 'globalThis.Symbol.for("tenon.source-facts")'
  return `globalThis.Reflect.defineProperty(${target}, ${key}, { configurable: true, value: { ${members} } });`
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
