import { createAnnotation, type Annotation } from '@tenonjs/contracts'
import type { MiddlewareEntry } from '@tenonjs/middleware'

type Entries = readonly MiddlewareEntry[]
type Arguments = (MiddlewareEntry | Entries)[] | [middleware: MiddlewareEntry, priority: number]

/**
 * Adds middleware to every route of a controller, or to those of one method. It may be repeated.
 *
 * @example
 * \@Middleware(Auth, 'throttle:60,1m')
 * \@Middleware(Trace, 3) // with a priority
 */
export const Middleware: Annotation<Entries, Arguments, ClassDecorator & MethodDecorator> =
  createAnnotation('Middleware', (...args: Arguments) => {
    const [use, priority] = args
    const ranked = args.length === 2 && typeof priority === 'number'
    return (ranked ? [{ use, priority }] : args.flat()) as Entries
  })
