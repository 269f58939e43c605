import { BootWarnings, ServiceProvider, TenonError, type Application } from '@tenonjs/contracts'
import { definitionOf, isModelClass, type Definition } from './definition.js'
import { invalidModel } from './errors.js'
import { ModelRuntime } from './runtime.js'

/** The models that the app's scanned files export. */
export function appModels(app: Application): Definition[] {
  return app.classes.flatMap(({ target }) => (isModelClass(target) ? [definitionOf(target)] : []))
}

/** Stops the boot for a model whose relations, connection or cache cannot work. */
export class ModelProvider extends ServiceProvider {
  async check(): Promise<TenonError[]> {
    const problems: TenonError[] = []
    for (const definition of appModels(this.app)) {
      for (const check of this.#checks(definition)) {
        try {
          await check()
        } catch (error) {
          if (!(error instanceof TenonError)) throw error
          problems.push(error)
        }
      }
    }
    return problems
  }

  boot(): void {
    const { observers } = this.container.get(ModelRuntime)
    for (const definition of appModels(this.app)) {
      if (!definition.options.searchable || [...observers].some((one) => one.watches(definition)))
        continue
      const warning = `${definition.name} is searchable, but nothing indexes it. Run \`tenon add search\`.`
      this.container.get(BootWarnings).add(warning)
    }
  }

  #checks(definition: Definition): (() => unknown)[] {
    const { name, options, target, fields, relationNames } = definition
    const runtime = this.container.get(ModelRuntime)
    const declaredOnly = [
      ...relationNames,
      ...fields.filter((one) => one.settings.hidden).map((one) => one.property),
    ]
    return [
      () => runtime.database(options.connection),
      () => options.cache && runtime.cache(),
      ...relationNames.map((relation) => () => definition.relation(relation)),
      ...declaredOnly.map((property) => () => {
        if (Object.hasOwn(new target(), property))
          throw invalidModel(
            `the field ${name}.${property} hides its accessor`,
            `Write "declare ${property}: …".`,
          )
      }),
      ...(options.appends ?? []).map((property) => () => {
        if (!(property in target.prototype))
          throw invalidModel(
            `${name} appends "${property}", and has no such getter`,
            'Add the getter, or correct the name.',
          )
      }),
    ]
  }
}
