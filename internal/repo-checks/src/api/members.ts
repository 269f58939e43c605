import { join } from 'node:path'
import { API, SymbolFlags, type Checker, type Symbol, type Type } from 'typescript/sync'
import type { RepoPackage } from '../packages.js'

/**
 * Every name that users can write: each export of each entry, and its members, inherited ones too.
 * A line reads `@tenonjs/cache Cache#remember`, with `.` for a member of the value itself.
 */
export function publicMembers(packages: readonly RepoPackage[]): string[] {
  const entries = packages.flatMap(({ path, manifest }) =>
    Object.entries(manifest.exports ?? {})
      .filter(([subpath, { types }]) => subpath !== './internal' && types)
      .map(([subpath, { types }]) => ({
        name: manifest.name + subpath.slice(1),
        file: join(path, types),
      })),
  )
  const api = new API({ cwd: packages[0]!.path })
  try {
    const files = entries.map(({ file }) => file)
    const program = api.createProgram(files, { types: [], skipLibCheck: true })
    const { checker } = program.getProject()
    return entries
      .flatMap(({ name, file }) => {
        const entry = checker.getSymbolAtLocation(program.getSourceFile(file)!)!
        const names = checker.getExportsOfModule(entry).flatMap((one) => namesOf(one, checker))
        return names.map((one) => `${name} ${one}`)
      })
      .toSorted()
  } finally {
    api.close()
  }
}

function namesOf(exported: Symbol, checker: Checker): string[] {
  const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported
  const members = (type: Type | undefined, mark: string): string[] =>
    (type ? checker.getPropertiesOfType(type) : [])
      // What a library declares, or a symbol keys, is not for Tenon to keep.
      .filter(
        ({ name, declarations }) =>
          !/^(__|#|prototype$)/.test(name) && !declarations.some(isForeign),
      )
      .map(({ name }) => exported.name + mark + name)
  return [
    exported.name,
    ...(symbol.flags & SymbolFlags.Type
      ? members(checker.getDeclaredTypeOfSymbol(symbol), '#')
      : []),
    ...(symbol.flags & SymbolFlags.Value ? members(checker.getTypeOfSymbol(symbol), '.') : []),
  ]
}

const isForeign = ({ path }: { path: string }): boolean =>
  !path.includes('/packages/') || path.includes('/node_modules/')
