import { TenonError, type Class, type WiringRoot } from '@tenonjs/contracts'
import { isClass } from '@tenonjs/support'
import type { RouteServices } from '../routing/route-host.js'
import type { NamedHandler } from './exception-chain.js'
import type { ExceptionHandler, ExceptionHandlerEntry } from './exceptions-config.js'

/** Readies an entry of `exceptions.handlers`, and adds the service that it needs to `roots`. */
export function planExceptionHandler(
  entry: ExceptionHandlerEntry,
  container: RouteServices,
  roots: WiringRoot[],
): NamedHandler {
  const name = entry.name || '(anonymous)'
  if (!isClass(entry)) return { name, handle: entry as NamedHandler['handle'] }
  if (typeof (entry.prototype as Partial<ExceptionHandler>).handle !== 'function') {
    throw new TenonError('TENON_INVALID_EXCEPTION_HANDLER', `${name} has no handle() method`, {
      hint: 'Give it handle(error, request), or remove it from exceptions.handlers.',
    })
  }
  roots.push(entry)
  const instance = container.resolver(entry as Class<ExceptionHandler>)
  return { name, handle: (error, request) => instance().handle(error, request) }
}
