import { tokenName } from '@tenonjs/contracts'
import { isClass } from '@tenonjs/support'
import { isFactoryClass, type BindingRecord } from './binding.js'
import { sourceOf } from './reflection.js'

// Good enough for a warning, and far quicker than parsing every factory at boot.
const FIRST_PARAMETER = /^(?:async\b\s*)?(?:[\w$\s]*\(\s*)?([\w$]+)/

/** Finds bindings that are valid here, but written the way another container reads them. */
export function bindingWarnings(bindings: readonly BindingRecord[]): string[] {
  return bindings.flatMap((binding) => bindingWarning(binding, bindings) ?? [])
}

function bindingWarning(
  binding: BindingRecord,
  others: readonly BindingRecord[],
): string | undefined {
  const { source, token } = binding
  if (source.kind === 'class' && isFactoryClass(source.target, token, ['create', '__invoke'])) {
    const factory = source.target.name
    return (
      `${tokenName(token)} is bound to an instance of ${factory}, not to what that makes. ` +
      `Bind it with { useFactory: ${factory} }, and name its method create(container).`
    )
  }
  if (source.kind !== 'factory' || isClass(source.factory) || source.factory.length === 0)
    return undefined

  const parameter = FIRST_PARAMETER.exec(sourceOf(source.factory))?.[1]
  if (parameter === undefined || /container|^app(lication)?$|^.{1,2}$/i.test(parameter))
    return undefined
  const name = parameter.toLowerCase()
  const injected = binding.dependencies.requested.find((point) => {
    const other = point.kind === 'service' && tokenName(point.token).toLowerCase()
    return other && (other.includes(name) || name.includes(other))
  })
  const sameName = others.find((other) => tokenName(other.token).toLowerCase() === name)
  if (!injected && !sameName) return undefined
  return (
    `the factory of ${tokenName(token)} gets the container as "${parameter}", not the service of ` +
    'that name. Write (container) => …, and use container.get(token) in it.'
  )
}

/** The warning for `make()` without parameters, if the token is explicitly bound as a singleton. */
export function makeWarning(binding: BindingRecord | undefined): string | undefined {
  const isShared =
    binding?.scope === 'singleton' && ['class', 'factory'].includes(binding.source.kind)
  // In a class's own factory, `make` is the way to build that class.
  if (!isShared || binding.resolving > 0) return undefined
  const name = tokenName(binding.token)
  return (
    `make(${name}) builds a new instance, though ${name} is bound as a singleton. ` +
    `Use get(${name}) for the shared one, or make(${name}, {}) if you mean a new one.`
  )
}
