import { Container, Inject, token, Value } from '@tenonjs/container'
import { Context } from '@tenonjs/context'
import { expectTypeOf } from 'vitest'

abstract class Mailer {
  abstract send(to: string): Promise<boolean>
}
const Port = token<number>('Port')
const container = new Container({ scopes: Context })

expectTypeOf(container.get(Mailer)).toEqualTypeOf<Mailer>()
expectTypeOf(container.get(Port)).toEqualTypeOf<number>()
expectTypeOf(container.get('name')).toBeUnknown()
expectTypeOf(container.getAsync(Port)).toEqualTypeOf<Promise<number>>()
expectTypeOf(container.call(container.get(Mailer), 'send')).toEqualTypeOf<Promise<boolean>>()
expectTypeOf(container.runInScope(async () => 1)).toEqualTypeOf<Promise<number>>()

container.singleton(Port, async () => 80)
// @ts-expect-error the value does not fit the token
container.instance(Port, '80')
// @ts-expect-error the class does not fit the token
container.singleton(Mailer, class {})
// @ts-expect-error there is no such method
void container.call(container.get(Mailer), 'post')

export class Service {
  @Inject({ lazy: true }) mailer!: Mailer
  constructor(
    @Inject(() => Port, { required: false }) readonly port: number,
    @Value('app.name', 'tenon') readonly name: string,
  ) {}
  @Inject() run(_mailer: Mailer) {}
}
