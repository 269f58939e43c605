import { isToken, sourceFacts, TenonError, tokenName } from '@tenonjs/contracts'
import type { Binding, Class, Factory, Implementation, Scope, Token } from '@tenonjs/contracts'
import { describeValue, isClass, shape } from '@tenonjs/support'
import { SCOPE } from '../annotations.js'
import { isAsyncFunction } from '../plans/class-kind.js'
import { declaredScope } from '../plans/class-plan.js'
import { Slot } from './slot.js'

const SOURCES = ['useClass', 'useValue', 'useFactory', 'useExisting']
const TOKEN = shape.custom('a class, a token(), a symbol or a string', isToken)
const isConstructor = (value: unknown): value is Class<object> =>
  typeof value === 'function' && isToken(value)
const createOf = (target: Class): unknown => (target.prototype as { create?: unknown }).create

const BINDING = shape.object(
  {
    provide: TOKEN,
    useClass: shape.custom(
      'a class that is not abstract',
      (value) => isConstructor(value) && !sourceFacts(value)?.abstract,
    ),
    useValue: shape.anything(),
    useFactory: shape.custom('a function, or a class with a create method', (value) =>
      isClass(value) ? typeof createOf(value) === 'function' : typeof value === 'function',
    ),
    useExisting: TOKEN,
    inject: shape.list(shape.anything()),
    scope: SCOPE,
    priority: shape.number(),
    managed: shape.boolean(),
  },
  ['provide'],
)

/** Checks a binding, and makes its slot. */
export function readBinding(binding: Binding): Slot {
  const mistakes = BINDING.issues(binding, []).map(
    ({ path, message }) => `${path.join('.') || 'A binding'} ${message}`,
  )
  if (mistakes.length === 0) mistakes.push(...conflicts({ ...binding }))
  if (mistakes.length > 0) throw invalidBinding((binding as Binding | null)?.provide, mistakes)

  const { provide, scope, inject } = binding
  if ('useClass' in binding && binding.useClass) {
    const target = binding.useClass as Class<object>
    const lifetime = scope ?? declaredScope(target) ?? 'singleton'
    return new Slot(provide, { kind: 'class', target }, lifetime, { inject })
  }
  if ('useFactory' in binding && binding.useFactory) {
    const { useFactory: factory, managed } = binding
    const async = isAsyncFunction(isClass(factory) ? createOf(factory) : factory)
    const options = { inject, managed, async }
    return new Slot(provide, { kind: 'factory', factory }, scope ?? 'singleton', options)
  }
  if ('useExisting' in binding && binding.useExisting !== undefined) {
    // An alias holds nothing, so its target's scope decides.
    return new Slot(provide, { kind: 'alias', target: binding.useExisting }, 'transient')
  }
  const { useValue: value } = binding as { useValue: unknown }
  return new Slot(provide, { kind: 'value', value }, 'singleton')
}

function conflicts(binding: Readonly<Record<string, unknown>>): string[] {
  const given = SOURCES.filter((key) =>
    key === 'useValue' ? key in binding : binding[key] !== undefined,
  )
  if (given.length !== 1) {
    const found = given.join(' and ') || 'none (a circular import can leave a class undefined)'
    return [`It needs exactly one of ${SOURCES.join(', ')}, but has ${found}.`]
  }
  const builds = binding.useClass !== undefined || binding.useFactory !== undefined
  const idle = builds ? [] : ['scope', 'inject'].filter((key) => binding[key] !== undefined)
  if (idle.length > 0) {
    return idle.map((key) => `"${key}" does nothing with ${given[0]}, which builds nothing.`)
  }
  if (binding.managed === false && (binding.scope !== 'scoped' || !binding.useFactory)) {
    return ['"managed: false" is for a scoped useFactory binding only.']
  }
  return []
}

export function invalidBinding(token: unknown, details: readonly string[]): TenonError {
  const name = isToken(token) ? tokenName(token) : describeValue(token)
  return new TenonError('TENON_INVALID_BINDING', `cannot bind ${name}`, {
    details,
    hint: 'A binding looks like { provide: Mailer, useClass: SmtpMailer }.',
  })
}

/** The binding that `bind`, `singleton` and `scoped` are short for. */
export function shorthand(provide: Token, scope: Scope, given?: Implementation<unknown>): Binding {
  const builds = given === undefined || (isClass(given) && !isFactoryClass(given, provide))
  return builds
    ? { provide, scope, useClass: (given ?? provide) as Class }
    : { provide, scope, useFactory: given as Factory }
}

// A `create` method alone proves nothing: most repositories have one.
function isFactoryClass(target: Class, provide: Token): boolean {
  if (!isToken(provide) || /factory$/i.test(tokenName(provide))) return false
  if (typeof provide === 'function' && target.prototype instanceof provide) return false
  return target.name.endsWith('Factory') && typeof createOf(target) === 'function'
}
