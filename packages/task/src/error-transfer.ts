import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { deserialize, serialize } from 'node:v8'
import { classChain, TenonError, type AbstractClass, type Application } from '@tenonjs/contracts'
import { decodeText } from '@tenonjs/support'

/** Something that was thrown, as it crosses between threads. */
export type PackedError =
  | { readonly value: Uint8Array }
  | { readonly list: readonly PackedError[] }
  | {
      /** Its class and that class's parents, nearest first. */
      readonly classes: readonly ClassId[]
      readonly fields: readonly (readonly [key: string, value: PackedError, enumerable: boolean])[]
    }

interface ClassId {
  /** `'NotFound<HttpError<TenonError<Error'`. */
  readonly lineage: string
  /** Tells apart the app's own classes of one name. */
  readonly file: string | undefined
}

const MAX_ERRORS = 32
/** Often getters of the class, which may be unknown in the other thread, or read private fields. */
const ALWAYS = ['name', 'message', 'code']
const BUILT_IN = [
  Error,
  AggregateError,
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
  DOMException,
  TenonError,
]
/** Packages that export no error, and are slow or wrong to load in a running app. */
const TOOLS = ['@tenonjs/cli', '@tenonjs/testing']

const lineageOf = (target: AbstractClass): string =>
  classChain(target)
    .map(({ name }) => name)
    .join('<')

const isErrorClass = (value: unknown): value is AbstractClass =>
  typeof value === 'function' && value.prototype instanceof Error

export const fileOf = (target: AbstractClass, app: Application | undefined): string | undefined =>
  app?.classes.find((one) => one.target === target)?.file

/** A field that cannot be copied, such as a socket, is left out. */
export function packError(thrown: unknown, app: Application | undefined): PackedError {
  const ancestors = new Set<unknown>()
  let remaining = MAX_ERRORS
  const pack = (value: unknown): PackedError => {
    if (Array.isArray(value) && value.some((one) => one instanceof Error)) {
      return { list: value.slice(0, Math.max(remaining, 0)).map(pack) }
    }
    if (!(value instanceof Error)) return { value: serialize(value) }
    if (ancestors.has(value) || remaining-- <= 0) return pack(undefined)
    ancestors.add(value)
    const keys = new Set([
      ...Object.getOwnPropertyNames(value),
      ...ALWAYS.filter((key) => key in value),
    ])
    const fields = [...keys].flatMap((key) => {
      try {
        const enumerable = Object.prototype.propertyIsEnumerable.call(value, key)
        return [[key, pack(Reflect.get(value, key)), enumerable] as const]
      } catch {
        return []
      }
    })
    ancestors.delete(value)
    const classes = classChain(value.constructor as AbstractClass).map((one) => ({
      lineage: lineageOf(one),
      file: fileOf(one, app),
    }))
    return { classes, fields }
  }
  try {
    return pack(thrown)
  } catch {
    return pack(new Error('The task threw something that cannot be copied between threads'))
  }
}

/** Rebuilds errors as instances of this thread's classes, or of their nearest known parent. */
export class ErrorUnpacker {
  readonly #app: Application | undefined
  readonly #listed: readonly AbstractClass[]
  #tenonClasses: Promise<AbstractClass[]> | undefined

  constructor(app: Application | undefined, listed: readonly AbstractClass[]) {
    this.#app = app
    this.#listed = listed
  }

  async unpack(packed: PackedError): Promise<unknown> {
    if ('value' in packed) return deserialize(packed.value)
    if ('list' in packed) return Promise.all(packed.list.map((one) => this.unpack(one)))
    const target = await this.#find(packed.classes)
    // No constructor runs, since its parameters are unknown.
    const error = new Error()
    for (const [key, field, enumerable] of packed.fields) {
      const value = await this.unpack(field)
      Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true })
    }
    return Object.setPrototypeOf(error, target.prototype as object) as Error
  }

  async #find(classes: readonly ClassId[]): Promise<AbstractClass> {
    for (const { lineage, file } of classes) {
      const scanned = this.#app?.classes.filter((one) => one.file === file) ?? []
      const matches = (one: AbstractClass): boolean => lineageOf(one) === lineage
      const found =
        [...scanned.map(({ target }) => target), ...this.#listed, ...BUILT_IN].find(matches) ??
        (await (this.#tenonClasses ??= tenonErrorClasses(this.#app))).find(matches)
      if (found) return found
    }
    return Error
  }
}

/** The error classes that the app's Tenon packages export. */
async function tenonErrorClasses(app: Application | undefined): Promise<AbstractClass[]> {
  if (!app) return []
  const manifest = join(app.paths.base, 'package.json')
  const { dependencies = {} } = JSON.parse(decodeText(readFileSync(manifest), manifest)) as {
    dependencies?: object
  }
  const names = [...Object.keys(dependencies), '@tenonjs/http-message'].filter(
    (name) => name.startsWith('@tenonjs/') && !TOOLS.includes(name),
  )
  const loaded = await Promise.allSettled(
    names.map(
      async (name) =>
        import(pathToFileURL(createRequire(manifest).resolve(name)).href) as Promise<object>,
    ),
  )
  return loaded.flatMap((one) =>
    one.status === 'fulfilled' ? Object.values(one.value).filter(isErrorClass) : [],
  )
}
