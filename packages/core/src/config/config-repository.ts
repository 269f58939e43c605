import { Config, type ConfigExplanation } from '@tenonjs/contracts'
import { deletePath, getPath, hasPath, setPath } from '@tenonjs/support'
import type { Variables } from '../environment/dot-env.js'
import { nest, type ConfigLayer } from './config-layer.js'
import {
  copyValue,
  isSection,
  mergeLayer,
  mergeMode,
  OriginTree,
  replace,
  sameValue,
  type Change,
} from './merge.js'

/** An item of a merged list, with the layer that gave it. */
export interface ListEntry<T> {
  readonly item: T
  readonly layer: ConfigLayer
}

/** The merged config, with the origin of every key. */
export class ConfigRepository extends Config {
  /** The app's config files, by their paths from its folder. */
  readonly files: readonly string[]
  readonly #values: Record<string, unknown> = {}
  readonly #origins = new OriginTree()
  readonly #root: string
  readonly #variables: Variables

  /** @param variables The environment variables that the layers read. */
  constructor(layers: readonly ConfigLayer[], root: string, variables: Variables) {
    super()
    this.files = layers.filter(({ kind }) => kind === 'file').map(({ source }) => source)
    this.#root = root
    this.#variables = variables
    for (const layer of layers) mergeLayer(this.#values, this.#origins, layer)
  }

  get<T = unknown>(path: string, fallback?: T): T {
    const value = getPath(this.#values, path)
    return (value === undefined ? fallback : value) as T
  }

  has(path: string): boolean {
    return hasPath(this.#values, path)
  }

  set(path: string, value: unknown): void {
    const segments = path.split('.')
    const listEnd = segments.findIndex((_, end) =>
      Array.isArray(getPath(this.#values, segments.slice(0, end))),
    )
    if (listEnd > 0)
      return this.#setInList(segments.slice(0, listEnd), segments.slice(listEnd), value)

    const replaces = (Array.isArray(value) || isSection(value)) && !mergeMode(value)
    const layer = this.#layer(nest(segments, replaces ? replace(value) : value))
    // Refuses a bad key or depth before anything has changed.
    copyValue(layer.values, [], layer)
    if (value !== undefined) return mergeLayer(this.#values, this.#origins, layer)
    if (!deletePath(this.#values, segments)) return
    const { node } = this.#origins.nearest(segments)
    node.changes.push({ layer, action: 'replace', value })
    node.recordRemovals(layer)
  }

  all(): Readonly<Record<string, unknown>> {
    return this.#values
  }

  explain(path: string | readonly string[]): ConfigExplanation {
    const segments = typeof path === 'string' ? path.split('.') : path
    const history = this.#changes(segments).map(({ layer, action, value }) => ({
      source: layer.source,
      action,
      value,
    }))
    const value = getPath(this.#values, segments)
    return { key: segments.join('.'), value, source: history.at(-1)?.source, history }
  }

  /** The environment variables that a key's value may have come from. */
  variablesBehind(path: readonly string[]): string[] {
    const value = getPath(this.#values, path)
    if (typeof value !== 'string' && typeof value !== 'number') return []
    return [...this.#variables]
      .filter(([, text]) => text.trim() === String(value).trim())
      .map(([name]) => name)
  }

  /** The items that were put in a list since it was last replaced, duplicates included. */
  entries<T>(path: string | readonly string[]): ListEntry<T>[] {
    const changes = this.#changes(typeof path === 'string' ? path.split('.') : path)
    const start = changes.findLastIndex(({ action }) => action !== 'append')
    return changes
      .slice(start)
      .flatMap(({ layer, value }) =>
        (Array.isArray(value) ? (value as T[]) : []).map((item) => ({ item, layer })),
      )
  }

  #changes(path: readonly string[]): readonly Change[] {
    const { node, rest } = this.#origins.nearest(path)
    if (rest.length === 0) return node.changes
    if (!hasPath(this.#values, path)) return []
    // The path leads into a list or an instance, whose parts have no history of their own.
    const holder = path.slice(0, -rest.length)
    const wanted = getPath(this.#values, [...holder, rest[0]!])
    const entry = this.entries(holder).find(({ item }) => sameValue(item, wanted))
    const layer = entry?.layer ?? node.changes.at(-1)?.layer
    return layer ? [{ layer, action: 'set', value: getPath(this.#values, path) }] : []
  }

  #setInList(listPath: readonly string[], rest: readonly string[], value: unknown): void {
    const list = copyValue(getPath(this.#values, listPath), listPath, this.#layer({})) as unknown[]
    setPath(list, rest, value)
    this.set(listPath.join('.'), list)
  }

  #layer(values: Record<string, unknown>): ConfigLayer {
    return { source: 'config.set()', kind: 'override', root: this.#root, values }
  }
}
