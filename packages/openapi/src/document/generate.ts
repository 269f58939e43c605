import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { classAnnotations, memberAnnotations, type Application } from '@tenonjs/contracts'
import { AppRoutes, type RoutePlan } from '@tenonjs/http-server/internal'
import { parsePattern, type Part } from '@tenonjs/router/internal'
import { decodeText, wildcard } from '@tenonjs/support'
import { pascalCase } from '@tenonjs/support/internal'
import { freeName } from '../facts.js'
import type { OpenApiSettings } from '../openapi-config.js'
import { AppHandlers } from './app-handlers.js'
import { Components } from './components.js'
import type { OpenApiDocument, Operation } from './openapi-document.js'
import { OpenApi, override, type OperationOverride } from './overrides.js'
import { describeRequest, publicName, type Subject } from './request.js'
import { describeResponses } from './responses.js'

export interface Generated {
  readonly document: OpenApiDocument
  /** What could not be described. Each names its route. */
  readonly warnings: readonly string[]
}

const METHODS = ['GET', 'PUT', 'POST', 'DELETE', 'PATCH', 'OPTIONS', 'HEAD', 'TRACE']

const templateOf = (parts: readonly Part[]): string =>
  parts.map((part) => (typeof part === 'string' ? part : `{${publicName(part.name)}}`)).join('') ||
  '/'

const tagOf = ({ action }: RoutePlan): string | undefined =>
  action.controller?.name.replace(/(?<=.)Controller$/, '')

function overridesOf({ route, action: { controller, method } }: RoutePlan): OperationOverride[] {
  const decorated = controller
    ? [
        ...classAnnotations(controller, OpenApi),
        ...(memberAnnotations(controller, OpenApi).get(method!) ?? []),
      ]
    : []
  return route.meta.openapi === undefined
    ? decorated
    : [...decorated, route.meta.openapi as OperationOverride]
}

function infoOf({ paths }: Application): OpenApiDocument['info'] {
  const file = join(paths.base, 'package.json')
  const { name, version } = (
    existsSync(file) ? JSON.parse(decodeText(readFileSync(file), file)) : {}
  ) as Record<string, string | undefined>
  return { title: name ?? 'API', version: version ?? '0.0.0' }
}

/** Describes the routes of a booted app. */
export async function generateDocument(app: Application): Promise<Generated> {
  const { config, container } = app
  const settings = config.get<OpenApiSettings>('openapi')
  const handlers = new AppHandlers(app)
  const components = new Components(handlers.facts.schemas)
  const exceptionHandlers = config
    .get<{ name: string }[]>(`exceptions.handlers.${settings.server}`, [])
    .map((one) => handlers.ofMethod(one, 'handle'))
  const sources = { config, exceptionHandlers, securitySchemes: {} }
  const isIncluded = settings.include.map((pattern) => wildcard(pattern))
  const paths: OpenApiDocument['paths'] = {}
  /** OpenAPI takes two paths for one if they differ only in the names of their parameters. */
  const templates = new Map<string, readonly Part[]>()
  const operationIds: Record<string, true> = {}
  const warnings = new Set<string>()

  for (const plan of container.get(AppRoutes).list()) {
    const { route, action } = plan
    const overrides = overridesOf(plan)
    if (
      plan.server !== settings.server ||
      plan.fallback ||
      overrides.includes(false) ||
      (isIncluded.length > 0 && !isIncluded.some((fits) => fits(route.path)))
    )
      continue
    const facts = handlers.ofRoute(plan)
    const methods = METHODS.filter(
      (method) =>
        route.methods.includes(method) && (method !== 'HEAD' || !route.methods.includes('GET')),
    )
    const warn = (problem: string): void =>
      void warnings.add(`${route.methods.join('|')} ${route.path}: ${problem}`)
    const isOverridden = overrides.some((one) => one && 'responses' in one)
    if (methods.length === 0) warn('OpenAPI has no such method')
    if (!isOverridden) facts?.warnings.forEach(warn)

    for (const parts of parsePattern(route.path)) {
      const shape = templateOf(parts).replaceAll(/\{[^}]*\}/g, '{}')
      if (!templates.has(shape)) templates.set(shape, parts)
      const path = templateOf(templates.get(shape)!)
      for (const method of methods) {
        if (paths[path]?.[method.toLowerCase()]) {
          warn(
            `another route has the same method and the path ${path}, which OpenAPI cannot tell apart`,
          )
          continue
        }
        const tag = tagOf(plan)
        const operationId = freeName(
          route.name ?? (tag ? `${tag}.${action.method}` : method.toLowerCase() + pascalCase(path)),
          operationIds,
        )
        operationIds[operationId] = true
        const subject: Subject = { plan, method, parts, facts, operationId, components, warn }
        const { refusals, ...request } = await describeRequest(subject)
        const names = [...path.matchAll(/\{([^}]*)\}/g)].map(([, name]) => name!)
        for (const [index, name] of names.entries()) request.parameters![index]!.name = name
        const { summary, description, deprecated } = facts ?? {}
        const operation: Operation = {
          operationId,
          summary,
          description,
          deprecated,
          tags: tag ? [tag] : undefined,
          ...request,
          ...describeResponses(
            isOverridden ? { ...subject, warn() {} } : subject,
            refusals,
            sources,
          ),
        }
        ;(paths[path] ??= {})[method.toLowerCase()] = overrides.reduce<Operation>(
          override,
          operation,
        )
      }
    }
  }

  const basePath =
    config.get<string>(`server.servers.${settings.server}.basePath`, '') ||
    config.get<string>('server.basePath', '')
  const { securitySchemes } = sources
  const document: OpenApiDocument = {
    openapi: '3.1.0',
    info: infoOf(app),
    servers: [{ url: basePath || '/' }],
    paths,
    components: {
      schemas: components.usedBy([paths, settings.document]),
      ...(Object.keys(securitySchemes).length > 0 && { securitySchemes }),
    },
  }
  // Through JSON, which drops the fields that are undefined.
  return {
    document: JSON.parse(JSON.stringify(override(document, settings.document))) as OpenApiDocument,
    warnings: [...warnings],
  }
}
