export type Copier = () => unknown

/**
 * Prepares fast copying of a tree of plain objects, lists and dates, and takes that tree over.
 * @returns `undefined` for any other value, and for one that holds an object twice.
 */
export function copierOf(value: unknown, seen: Set<object> = new Set()): Copier | undefined {
  if (typeof value !== 'object' || value === null) return () => value
  if (seen.has(value)) return undefined
  seen.add(value)
  const prototype: unknown = Object.getPrototypeOf(value)
  if (prototype === Date.prototype) {
    const time = (value as Date).getTime()
    return () => new Date(time)
  }
  const isList = prototype === Array.prototype
  if (!isList && prototype !== Object.prototype) return undefined

  const keys: (string | number)[] = []
  const copiers: Copier[] = []
  for (const [key, item] of Object.entries(value)) {
    if (typeof item !== 'object' || item === null) continue
    const copier = copierOf(item, seen)
    if (!copier) return undefined
    keys.push(isList ? Number(key) : key)
    copiers.push(copier)
  }
  // Lists and objects each get their own code, which keeps both on the engine's fast paths.
  if (isList) {
    return () => {
      const list = (value as unknown[]).slice()
      for (let at = 0; at < keys.length; at++) list[keys[at] as number] = copiers[at]!()
      return list
    }
  }
  return () => {
    const object: Record<string, unknown> = { ...value }
    for (let at = 0; at < keys.length; at++) object[keys[at]!] = copiers[at]!()
    return object
  }
}
