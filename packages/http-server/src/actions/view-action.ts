import { TenonError, ViewRenderer } from '@tenonjs/contracts'
import { HttpResponse } from '@tenonjs/http-message'
import type { Action, ActionContext } from './action.js'

/** The handler of a route made by `router.view()`. */
export class ViewHandler {
  constructor(
    readonly view: string,
    readonly data: object,
  ) {}
}

export function viewAction({ view, data }: ViewHandler, context: ActionContext): Action {
  const refuse = (hint: string): TenonError =>
    new TenonError('TENON_UNKNOWN_ROUTE_VIEW', `${context.route} cannot show the view "${view}"`, {
      hint,
    })
  if (!context.container.has(ViewRenderer)) throw refuse('Install @tenonjs/view.')
  const renderer = context.container.get(ViewRenderer)
  if (!renderer.exists(view)) throw refuse('Add that template, or correct its name.')
  return {
    run: async ({ params }) =>
      HttpResponse.html(await renderer.render(view, { ...params, ...data })),
  }
}
