// For Tenon's own packages. It may change in any release.
export type { Argument } from './actions/action.js'
export { RedirectHandler, ViewHandler } from './actions/handlers.js'
export { AppRoutes } from './routing/app-routes.js'
export { registryOf } from './routing/http-router.js'
export type { RoutePlan } from './routing/route-planner.js'
export { planOf } from './routing/route-dispatcher.js'
export { isLocalClient } from './exceptions/error-response.js'
export { CurrentUpgrade, TakesUpgrades } from './transport/server/upgrades.js'
