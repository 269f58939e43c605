import type { CommandContext, CommandOptions, Dependency } from '@tenonjs/contracts'
import { Router } from '@tenonjs/router'
import { describeHandler } from '../actions/handlers.js'
import { AppRoutes } from './app-routes.js'
import { HttpRouter } from './http-router.js'
import type { RoutePlan } from './route-planner.js'

export class DescribeRoutesCommand {
  static readonly command: CommandOptions = {
    name: 'describe:routes',
    aliases: ['route:list'],
    description: 'List the routes, each with its middleware in running order',
    options: {
      '--path <path>': 'Only routes that start with this path, or that answer it',
      '--server <name>': 'Only the routes of this server',
      '--json': 'Print JSON',
    },
  }
  static readonly inject: readonly Dependency[] = [AppRoutes, HttpRouter]

  readonly #routes: AppRoutes
  readonly #router: HttpRouter

  constructor(routes: AppRoutes, router: HttpRouter) {
    this.#routes = routes
    this.#router = router
  }

  handle({ options, output }: CommandContext): void {
    const { path = '', server } = options as { path?: string; server?: string }
    const wanted = path.startsWith('/') ? path : `/${path}`
    const routes = this.#routes
      .list(server)
      .filter((plan) => plan.route.path.startsWith(wanted) || this.#answers(plan, wanted))
      .map(({ server, route, chain }) => ({
        server,
        methods: route.methods,
        ...(route.host !== undefined && { host: route.host }),
        path: route.path,
        name: route.name ?? null,
        handler: describeHandler(route.handler),
        middleware: chain.names,
      }))
    if (options.json) return output.json(routes)
    if (routes.length === 0) return output.line('No routes found.')
    output.table(
      ['Server', 'Methods', 'Path', 'Name', 'Handler', 'Middleware'],
      routes.map((route) => [
        route.server,
        route.methods.join('|'),
        (route.host ?? '') + route.path,
        route.name ?? '',
        route.handler,
        route.middleware.join(' → '),
      ]),
    )
  }

  #answers({ server, route }: RoutePlan, path: string): boolean {
    if (route.host !== undefined) {
      // No host is given to look up, so the path's pattern is tried by itself.
      const alone = new Router()
      alone.get(route.path, 'handler')
      return alone.find('GET', path).status === 'found'
    }
    return route.methods.some((method) => {
      const match = this.#router.server(server).find(method, path)
      return match.status === 'found' && match.route === route
    })
  }
}
