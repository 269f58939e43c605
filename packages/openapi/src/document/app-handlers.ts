import { existsSync, readFileSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Application } from '@tenonjs/contracts'
import type { RoutePlan } from '@tenonjs/http-server/internal'
import { FACTS_FILE, type AppFacts, type HandlerFacts } from '../facts.js'

const STACK_DEPTH = 12

/** The places on the stack of the call that added each route, innermost first. */
const callSites = new WeakMap<object, NodeJS.CallSite[]>()

export function noteCallSite(route: object): void {
  const { stackTraceLimit } = Error
  const prepare: unknown = Reflect.get(Error, 'prepareStackTrace')
  Object.assign(Error, {
    stackTraceLimit: STACK_DEPTH,
    prepareStackTrace: (_: Error, sites: NodeJS.CallSite[]) => sites,
  })
  const holder: { stack?: NodeJS.CallSite[] } = {}
  Error.captureStackTrace(holder)
  callSites.set(route, holder.stack!)
  Object.assign(Error, { stackTraceLimit, prepareStackTrace: prepare })
}

/** Joins the running app's handlers with what the build found out about them. */
export class AppHandlers {
  readonly facts: AppFacts
  readonly #app: Application

  constructor(app: Application) {
    const file = join(app.paths.code, FACTS_FILE)
    this.facts = existsSync(file)
      ? (JSON.parse(readFileSync(file, 'utf8')) as AppFacts)
      : { schemas: {}, classes: [], closures: {} }
    this.#app = app
  }

  ofRoute({ route, action }: RoutePlan): HandlerFacts | undefined {
    if (action.controller) return this.ofMethod(action.controller, action.method!)
    const places = (callSites.get(route) ?? []).map(
      (site) =>
        `${this.#inDist(site.getFileName() ?? '')}:${site.getLineNumber()}:${site.getColumnNumber()}`,
    )
    return this.facts.closures[
      places.find((place) => !place.startsWith('..') && !place.includes('node_modules')) ?? ''
    ]
  }

  ofMethod(target: { readonly name: string }, method: string): HandlerFacts | undefined {
    const named = this.facts.classes.filter(({ name }) => name === target.name)
    const file = named.length > 1 && this.#app.classes.find((one) => one.target === target)?.file
    const methods =
      (named.length > 1 ? named.find((one) => file && one.file === this.#inDist(file)) : named[0])
        ?.methods ?? {}
    return Object.hasOwn(methods, method) ? methods[method] : undefined
  }

  #inDist(file: string): string {
    return relative(
      this.#app.paths.code,
      file.startsWith('file:') ? fileURLToPath(file) : file,
    ).replaceAll(sep, '/')
  }
}
