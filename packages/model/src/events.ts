import { definitionOf, type Definition } from './definition.js'
import { ModelVetoedError } from './errors.js'
import { currentRuntime } from './runtime.js'
import type { AnyModel } from './types.js'

/** The parent of all model events. Bulk writes send none. */
export abstract class ModelEvent<M extends AnyModel = AnyModel> {
  constructor(readonly model: M) {}
}

/** An event before a write, which a listener can refuse. */
export abstract class VetoableModelEvent<M extends AnyModel = AnyModel> extends ModelEvent<M> {
  /** Stops the write. The reason may be shown to a client. */
  veto(reason = 'The change was refused'): never {
    throw new ModelVetoedError(definitionOf(this.model.constructor).name, reason)
  }
}

export class ModelFetched<M extends AnyModel = AnyModel> extends ModelEvent<M> {}
export class ModelSaving<M extends AnyModel = AnyModel> extends VetoableModelEvent<M> {}
export class ModelSaved<M extends AnyModel = AnyModel> extends ModelEvent<M> {}
export class ModelCreating<M extends AnyModel = AnyModel> extends VetoableModelEvent<M> {}
export class ModelCreated<M extends AnyModel = AnyModel> extends ModelEvent<M> {}
export class ModelUpdating<M extends AnyModel = AnyModel> extends VetoableModelEvent<M> {}
export class ModelUpdated<M extends AnyModel = AnyModel> extends ModelEvent<M> {}
export class ModelDeleting<M extends AnyModel = AnyModel> extends VetoableModelEvent<M> {}
export class ModelDeleted<M extends AnyModel = AnyModel> extends ModelEvent<M> {}
export class ModelRestoring<M extends AnyModel = AnyModel> extends VetoableModelEvent<M> {}
export class ModelRestored<M extends AnyModel = AnyModel> extends ModelEvent<M> {}

/** Each hook's method name, and its event. */
const EVENTS = {
  afterFetch: ModelFetched,
  beforeSave: ModelSaving,
  afterSave: ModelSaved,
  beforeCreate: ModelCreating,
  afterCreate: ModelCreated,
  beforeUpdate: ModelUpdating,
  afterUpdate: ModelUpdated,
  beforeDelete: ModelDeleting,
  afterDelete: ModelDeleted,
  beforeRestore: ModelRestoring,
  afterRestore: ModelRestored,
}

/** Calls the model's own hook, and then the dispatcher's listeners. */
export async function fire(model: AnyModel, hook: keyof typeof EVENTS): Promise<void> {
  const event = new EVENTS[hook](model)
  const method = Reflect.get(model, hook) as ((event: ModelEvent) => unknown) | undefined
  if ((await method?.call(model, event)) === false && event instanceof VetoableModelEvent)
    event.veto()
  const { events } = currentRuntime()
  if (events?.hasListeners(EVENTS[hook])) await events.dispatch(event)
}

export function hasFetchHook({ target }: Definition): boolean {
  return (
    'afterFetch' in target.prototype || currentRuntime().events?.hasListeners(ModelFetched) === true
  )
}
