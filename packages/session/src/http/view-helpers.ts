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

/** What templates reach as `it.csrfField()` and so on. */
export const viewHelpers = {
  csrfToken: (): string => currentSession().token(),
  csrfField: (): object =>
    markup(`<input type="hidden" name="${TOKEN_FIELD}" value="${currentSession().token()}">`),
  old: (key: string, fallback: unknown = ''): unknown => optionalSession().old(key, fallback),
  session: (key: string, fallback?: unknown): unknown => optionalSession().get(key, fallback),
}
