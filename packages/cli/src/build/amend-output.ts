import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { TenonError } from '@tenonjs/contracts'
import { readClassFacts, type ClassFacts } from './class-facts.js'
import { SourceIndex } from './source-index.js'
import { unexportedClasses } from './unexported-classes.js'

const PARAMETER_TYPES = /^(\s*(?:\w+\.)?__metadata\("design:paramtypes", \[)(.+)(\]\),?)$/gm
const SINGLE_TYPE = /^(\s*(?:\w+\.)?__metadata\("design:(?:type|returntype)", )(.+)(\),?)$/gm
const GLOBAL_TYPE = /^(Object|Function|String|Number|Boolean|BigInt|Array|Promise|void 0)$/
const SCANNED_FILE = /^app[\\/](?!.*\.(test|spec)\.\w+$)/
const GUARD = 'function __tenonType(read) { try { return read() } catch { return undefined } }'

/**
 * Adds to the compiler's output what Tenon needs at run time. No line moves, so source maps hold.
 * @param files The app's sources, as paths within `base`.
 */
export function amendOutput(base: string, outDir: string, files: readonly string[]): void {
  const index = new SourceIndex()
  const exposed: string[] = []
  const unexported: string[] = []
  for (const file of files) {
    const emitted = join(outDir, file.replace(/\.([cm]?)ts$/, '.$1js'))
    if (!/\.[cm]?ts$/.test(file) || !existsSync(emitted)) continue
    const code = readFileSync(emitted, 'utf8')
    if (!/\bclass\b/.test(code)) continue

    const classes = readClassFacts(join(base, file), index)
    for (const { name, actions } of classes.filter((one) => one.autoController)) {
      for (const method of actions.hidden) {
        exposed.push(
          `${file}:${method.line}  ${name}.${method.name} is ${method.access}; name it #${method.name}`,
        )
      }
    }
    if (SCANNED_FILE.test(file)) {
      unexported.push(...unexportedClasses(join(base, file), index).map((one) => `${file}:${one}`))
    }
    const guarded = guardTypes(code)
    const additions = [...(guarded === code ? [] : [GUARD]), ...classes.map(recordFacts)]
    if (additions.length === 0) continue
    const end = /^\/\/# sourceMappingURL=.*\s*$(?![^])/m.exec(guarded)?.index ?? guarded.length
    writeFileSync(
      emitted,
      `${guarded.slice(0, end)}\n${additions.join('\n')}\n${guarded.slice(end)}`,
    )
  }
  refuse(
    '@AutoController would serve a method that is not public',
    exposed,
    '`private` and `protected` are erased at run time. Use #name, which is not.',
  )
  refuse(
    'a decorated class would never be found',
    unexported,
    'Tenon finds the classes that files under app/ export. Write `export class`.',
  )
}

function refuse(summary: string, details: readonly string[], hint: string): void {
  if (details.length > 0) throw new TenonError('TENON_BUILD_FAILED', summary, { details, hint })
}

/**
 * Where two files import each other, reading a class for its metadata throws before the module
 * has loaded. Guarded, it is `undefined`, which the container explains and `@Inject(() => X)` mends.
 */
function guardTypes(code: string): string {
  const guard = (type: string): string =>
    GLOBAL_TYPE.test(type) ? type : `__tenonType(() => ${type})`
  return code
    .replace(
      PARAMETER_TYPES,
      (_, start: string, types: string, end: string) =>
        start + types.split(', ').map(guard).join(', ') + end,
    )
    .replace(
      SINGLE_TYPE,
      (_, start: string, type: string, end: string) => start + guard(type) + end,
    )
}

/** The statement that makes `sourceFacts(TheClass)` answer. */
function recordFacts({ name, abstract, actions }: ClassFacts): string {
  const types = actions.parameters.map(
    ([method, list]) =>
      `[${JSON.stringify(method)}]: [${list.map((type) => JSON.stringify(type) ?? 'undefined').join(', ')}]`,
  )
  const members = [
    `abstract: ${abstract}`,
    `hiddenMethods: ${JSON.stringify(actions.hidden.map((method) => method.name))}`,
    `parameters: () => ({ ${types.join(', ')} })`,
  ]
  const key = 'globalThis.Symbol.for("tenon.source-facts")'
  return `globalThis.Reflect.defineProperty(${name}, ${key}, { configurable: true, value: { ${members.join(', ')} } });`
}
