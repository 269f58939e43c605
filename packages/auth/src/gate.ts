import { currentContainer } from '@tenonjs/context'
import {
  classAnnotations,
  classChain,
  createAnnotation,
  type AbstractClass,
  type Annotation,
  type Application,
  type Class,
  type TenonError,
} from '@tenonjs/contracts'
import { assertShape, isClass, isPromiseLike, shape } from '@tenonjs/support'
import type { AuthSettings, AuthUser } from './auth-config.js'
import { forbidden, misconfigured, unauthenticated } from './errors.js'
import { peekState } from './request-state.js'

export interface PolicyOptions {
  /** The abilities that a guest may ask for, with `undefined` as the user. The others refuse a guest. */
  readonly guests?: readonly string[]
}

interface Declared extends PolicyOptions {
  readonly model: AbstractClass
}

/** Makes each method of a class an ability on a model: `update(user, post)`. Only `true` allows. */
export const Policy: Annotation<
  Declared,
  [model: AbstractClass, options?: PolicyOptions],
  ClassDecorator
> = createAnnotation('Policy', (model: AbstractClass, options: PolicyOptions = {}) => {
  assertShape(
    shape.object({ model: shape.class(), guests: shape.list(shape.string()) }, ['model']),
    { ...options, model },
    '@Policy arguments',
  )
  return { ...options, model }
})

// The keys of methods for use within this package.
export const RULE: unique symbol = Symbol('rule')
export const MODEL_NAMED: unique symbol = Symbol('model named')
export const PROBLEMS: unique symbol = Symbol('problems')

type Rule = (user: AuthUser | undefined, ...args: unknown[]) => unknown

/** Decides what a user may do, by the app's policies and gates. */
export class Gate {
  readonly #app: Application
  readonly #gates: AuthSettings['gates']
  readonly #policies: (Declared & { target: Class<object> })[]

  /** @internal */
  constructor(app: Application) {
    const { gates, policies } = app.config.get<AuthSettings>('auth')
    this.#app = app
    this.#gates = gates
    this.#policies = [
      ...new Set([...app.classes.map(({ target }) => target), ...policies]),
    ].flatMap((target) =>
      classAnnotations(target, Policy).map((declared) => ({ ...declared, target })),
    )
  }

  /** Whether any user may. `subject` is a model, its class, or what a gate takes. */
  async allows(
    user: AuthUser | undefined,
    ability: string,
    subject?: unknown,
    ...args: unknown[]
  ): Promise<boolean> {
    return (await decide(this, user, ability, [subject, ...args])) === true
  }

  /** Whether the current request's user may. */
  can(ability: string, subject?: unknown, ...args: unknown[]): Promise<boolean> {
    return this.allows(peekState()?.identity?.user, ability, subject, ...args)
  }

  /**
   * @throws 401 You are not signed in.
   * @throws 403 You may not do this.
   */
  async authorize(ability: string, subject?: unknown, ...args: unknown[]): Promise<void> {
    if (!(await this.can(ability, subject, ...args)))
      throw peekState()?.identity ? forbidden() : unauthenticated()
  }

  /** The rule for an ability on a class, or else the gate of that name. It throws if there is neither. */
  [RULE](ability: string, model: AbstractClass | undefined): Rule {
    const policy = (model ? classChain(model) : []).flatMap((one) =>
      this.#policies.filter((other) => other.model === one),
    )[0]
    const isMethod = (target: Class<object>): boolean =>
      ability !== 'before' &&
      !(ability in Object.prototype) &&
      typeof Reflect.get(target.prototype as object, ability) === 'function'
    if (policy && isMethod(policy.target)) {
      return (user, ...args) => {
        if (!user && !policy.guests?.includes(ability)) return false
        const instance = this.#app.container.get(policy.target) as Record<string, Rule | undefined>
        const otherwise = (answer: unknown): unknown => answer ?? instance[ability]!(user, ...args)
        const early = user && instance.before?.(user, ability)
        return isPromiseLike(early) ? early.then(otherwise) : otherwise(early)
      }
    }
    if (Object.hasOwn(this.#gates, ability))
      return (user, ...args) => user !== undefined && (this.#gates[ability] as Rule)(user, ...args)
    const hint = policy
      ? `Add ${ability}() to ${policy.target.name}.`
      : 'Write a policy with `tenon gen:policy`, or add it to auth.gates.'
    throw misconfigured(`there is no ability "${ability}"${model ? ` on ${model.name}` : ''}`, hint)
  }

  /** The class with a policy that has this name. */
  [MODEL_NAMED](name: string): AbstractClass | undefined {
    return this.#policies.find(({ model }) => model.name === name)?.model
  }

  [PROBLEMS](): TenonError[] {
    const doubles = this.#policies.filter(
      (one) => this.#policies.find(({ model }) => model === one.model) !== one,
    )
    return [
      ...doubles.map(({ model }) =>
        misconfigured(`${model.name} has two policies`, 'Join them into one.'),
      ),
      ...this.#app.container.problems(this.#policies.map(({ target }) => target)),
    ]
  }
}

function decide(gate: Gate, user: AuthUser | undefined, ability: string, args: unknown[]): unknown {
  const [subject] = args
  const model = isClass(subject)
    ? subject
    : ((Object.getPrototypeOf(subject ?? Object.create(null)) as object | null)?.constructor as
        AbstractClass | undefined)
  return gate[RULE](ability, model)(user ?? undefined, ...args)
}

/** Whether the current request's user may. Await it: a promise by itself is always truthy. */
export function can(ability: string, subject?: unknown, ...args: unknown[]): Promise<boolean> {
  return currentContainer()
    .get(Gate)
    .can(ability, subject, ...args)
}

/**
 * Throws unless the current request's user may.
 * @throws 401 You are not signed in.
 * @throws 403 You may not do this.
 */
export function authorize(ability: string, subject?: unknown, ...args: unknown[]): Promise<void> {
  return currentContainer()
    .get(Gate)
    .authorize(ability, subject, ...args)
}

/** `can` for a template, where a promise would pass for a yes. */
export function canInView(ability: string, ...args: unknown[]): boolean {
  const answer = decide(currentContainer().get(Gate), peekState()?.identity?.user, ability, args)
  if (!isPromiseLike(answer)) return answer === true
  answer.then(undefined, () => {})
  throw misconfigured(
    `a view cannot wait for the ability "${ability}"`,
    'Await can() in the controller, and pass the answer to the view.',
  )
}
