import { sourceFacts, TenonError, type AbstractClass } from '@tenonjs/contracts'
import { ownMethods } from './own-methods.js'

/**
 * The methods that an `@AutoController` exposes.
 * @param compiled Whether the app is TypeScript, where `private` leaves no trace of its own.
 */
export function exposedMethods(target: AbstractClass, compiled: boolean): string[] {
  const hidden = sourceFacts(target)?.hiddenMethods
  const summary = `@AutoController cannot expose ${target.name}`
  if (hidden?.length) {
    throw new TenonError('TENON_UNSAFE_AUTO_CONTROLLER', summary, {
      details: [`Its private or protected methods would become routes: ${hidden.join(', ')}.`],
      hint: `Write them as #${hidden[0]}, or use @Controller with a mapping on each action.`,
    })
  }
  if (compiled && !hidden) {
    throw new TenonError('TENON_UNSAFE_AUTO_CONTROLLER', summary, {
      details: ['The compiled class does not say which of its methods are private.'],
      hint: 'Build the app with "tenon build", or use @Controller with a mapping on each action.',
    })
  }
  // The container calls dispose() at shutdown: it is no action.
  return ownMethods(target).filter((name) => !name.startsWith('_') && name !== 'dispose')
}
