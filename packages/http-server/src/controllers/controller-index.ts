import { TenonError, type Class, type ScannedClass } from '@tenonjs/contracts'
import { nearestName } from '@tenonjs/support'
import { namespaceOf } from './controller-routes.js'

const fullName = ({ target, file }: ScannedClass): string =>
  [...namespaceOf(file), target.name].join('/')

/** Finds the class that a `'Class@method'` handler names. */
export class ControllerIndex {
  readonly #byName = new Map<string, ScannedClass[]>()

  constructor(classes: readonly ScannedClass[]) {
    for (const scanned of classes) {
      const { name } = scanned.target
      this.#byName.set(name, [...(this.#byName.get(name) ?? []), scanned])
    }
  }

  /** @param name `UserController`, or with its folders under `controllers/`: `admin/UserController`. */
  find(name: string, route: string): Class<object> {
    const className = name.slice(name.lastIndexOf('/') + 1)
    const candidates = this.#byName.get(className) ?? []
    const exact = candidates.filter((scanned) => fullName(scanned) === name)
    const matches = exact.length === 0 && name === className ? candidates : exact
    if (matches.length === 1) return matches[0]!.target

    const summary = `${route} leads to "${name}", which names ${matches.length || 'no'} classes`
    throw new TenonError('TENON_UNKNOWN_CONTROLLER', summary, {
      details: candidates.map((scanned) => `${fullName(scanned)} is in ${scanned.file}.`),
      hint:
        candidates.length > 0
          ? "Write the name with its folders, or import the class and give [Class, 'method']."
          : this.#suggestion(className),
    })
  }

  #suggestion(className: string): string {
    const nearest = nearestName(className, this.#byName.keys())
    return nearest ? `Did you mean "${nearest}"?` : 'Export the class from a file under app/.'
  }
}
