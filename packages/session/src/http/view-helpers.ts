import { Context } from '@tenonjs/context'
import { currentSession } from '../current-session.js'
import { Session } from '../session.js'
import { TOKEN_FIELD } from './csrf-middleware.js'

// A layout is also rendered for error pages, which may have no session.
const optionalSession = (): Session => Context.get<Session>(Session) ?? new Session()

/** HTML that `@tenonjs/view` does not escape. */
const markup = (html: string): object => ({
  [Symbol.for('tenon.markup')]: true,
  toString: () => html,
})

/** `user[name]` and `tags[]`, as an input is named, to the dot paths `user.name` and `tags`. */
const dotPath = (name: string): string => name.replace(/\[\]$/, '').replace(/\[([^\]]*)\]/g, '.$1')

function old(name: string, fallback: unknown = ''): unknown {
  const input = optionalSession().old()
  // As in `request.input()`, a name that itself holds dots comes first.
  const literal = Object.hasOwn(input, name) ? input[name] : undefined
  return literal ?? optionalSession().old(dotPath(name), fallback)
}

/** The messages of a field and of the fields inside it, or all messages. */
function errorsFor(name?: string): string[] {
  const path = name && dotPath(name)
  return Object.entries(optionalSession().errors())
    .filter(([field]) => path === undefined || field === path || field.startsWith(`${path}.`))
    .flatMap(([, messages]) => messages)
}

/** A browser does not send an unchecked box, so `initial` counts only if no form came back. */
function wasChosen(name: string, value: unknown, initial: unknown): boolean {
  const cameBack = errorsFor().length > 0 || Object.keys(optionalSession().old()).length > 0
  return cameBack ? [old(name, [])].flat().map(String).includes(String(value)) : Boolean(initial)
}

/**
 * What templates reach as `it.csrfField()` and so on. No helper is named `error`, `errors` or
 * `checked`: templates test for their own data under such names, and a function is always truthy.
 */
export const viewHelpers = {
  csrfToken: (): string => currentSession().token(),
  csrfField: (): object =>
    markup(`<input type="hidden" name="${TOKEN_FIELD}" value="${currentSession().token()}">`),
  session: (key: string, fallback?: unknown): unknown => optionalSession().get(key, fallback),
  old,
  oldChecked: (name: string, value: unknown = 'on', initial?: unknown): string =>
    wasChosen(name, value, initial) ? 'checked' : '',
  oldSelected: (name: string, value: unknown, initial?: unknown): string =>
    wasChosen(name, value, initial) ? 'selected' : '',
  errorFor: (name: string): string | undefined => errorsFor(name)[0],
  errorsFor,
}
