import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs'
import { join } from 'node:path'

/** The files under a folder, by name. Leaves out dot files and node_modules; follows links once. */
export function listFiles(folder: string, visited = new Set<string>()): string[] {
  if (!existsSync(folder)) return []
  const real = realpathSync(folder)
  if (visited.has(real)) return []
  visited.add(real)
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name)
      const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry
      if (target?.isDirectory()) return listFiles(path, visited)
      return target?.isFile() ? [path] : []
    })
}
