import { TenonError, type EventType } from '@tenonjs/contracts'
import { describeValue, isClass } from '@tenonjs/support'

/** Events are matched by class, so a name such as `'user.created'` would never be heard. */
const isClassName = (value: unknown): boolean =>
  typeof value === 'string' && /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(value)

/** Turns one event type or several into a checked list. */
export function eventTypes(given: unknown, listener: string): EventType[] {
  const types: unknown[] = Array.isArray(given) ? given : [given]
  const wrong = types.findIndex((type) => !isClass(type) && !isClassName(type))
  if (types.length > 0 && wrong === -1) return types as EventType[]
  const what = types.length === 0 ? 'no event' : describeValue(types[wrong])
  throw invalidListener(
    `${listener} listens to ${what}`,
    "Give an event's class, or that class's name. A class is undefined if its file imports the listener's.",
  )
}

export function invalidListener(summary: string, hint: string): TenonError {
  return new TenonError('TENON_INVALID_LISTENER', summary, { hint })
}
