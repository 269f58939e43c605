import { TenonError, type AbstractClass, type Application } from '@tenonjs/contracts'

type Methods = Record<string, (...args: unknown[]) => unknown>

export const notFound = (summary: string, hint: string): TenonError =>
  new TenonError('TENON_TASK_NOT_FOUND', summary, { hint })

/** The module or the service that has a task's method. */
export async function findOwner(
  target: AbstractClass | URL,
  method: string,
  app: Application | undefined,
): Promise<Methods> {
  const owner = (await (target instanceof URL
    ? import(target.href)
    : build(target, app))) as Methods
  if (typeof owner[method] === 'function') return owner
  const name = target instanceof URL ? target.pathname : target.name
  throw notFound(`${name} has no function "${method}"`, 'Check the name.')
}

function build(target: AbstractClass, app: Application | undefined): Promise<unknown> {
  if (!app) throw notFound(`no app builds ${target.name}`, "Inject Tasks, or give a module's URL.")
  const { container } = app
  // A class that is bound under another token gets its arguments from that binding.
  const binding = container.has(target)
    ? undefined
    : container.bindings().find((one) => one.kind === 'class' && one.implementation === target.name)
  if (!binding) return container.getAsync(target)
  return container
    .getAsync(binding.token)
    .then((bound) => (bound instanceof target ? bound : container.getAsync(target)))
}
