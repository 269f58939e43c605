import { setTimeout as sleep } from 'node:timers/promises'
import { Dispatcher, Listener, StoppableEvent } from '@tenonjs/events'
import { expect, test } from 'vitest'

class UserEvent extends StoppableEvent {
  heard: string[] = []
}
class Registered extends UserEvent {}

const note = (name) => (event) => void event.heard.push(name)
const heard = async (events, event = new Registered()) => (await events.dispatch(event)).heard

test('listeners match by class, parent class and name, by priority and then in order', async () => {
  const events = new Dispatcher()
  events.listen(Registered, note('own'))
  events.listen(UserEvent, note('parent'))
  events.listen('UserEvent', note('name'), { priority: 1 })
  events.listen([Registered, UserEvent], note('both'), { priority: -1 })
  expect(await heard(events)).toEqual(['name', 'own', 'parent', 'both'])
  expect(await heard(events, new UserEvent())).toEqual(['name', 'parent', 'both'])
  expect([events.hasListeners(Registered), events.hasListeners(Date)]).toEqual([true, false])
  expect(events.listeners()[0]).toEqual({
    event: 'Registered',
    listener: '(function)',
    priority: 0,
  })
})

test('each async listener finishes before the next starts, and can stop the rest', async () => {
  const events = new Dispatcher()
  events.listen(Registered, async (event) => {
    await sleep(5)
    event.heard.push('slow')
  })
  events.listen(Registered, (event) => event.stopPropagation())
  events.listen(Registered, note('never'))
  expect(await heard(events)).toEqual(['slow'])
})

test("a listener's error ends the dispatch", async () => {
  const events = new Dispatcher()
  const event = new Registered()
  events.listen(Registered, () => Promise.reject(new Error('no mail')))
  events.listen(Registered, note('never'))
  await expect(events.dispatch(event)).rejects.toThrow('no mail')
  expect(event.heard).toEqual([])
})

test('a listener added during a dispatch hears the next; one removed hears nothing more', async () => {
  const events = new Dispatcher()
  events.listen(
    Registered,
    () => {
      events.listen(Registered, note('added'))
      remove()
    },
    { once: true },
  )
  const remove = events.listen(Registered, note('removed'))
  expect([await heard(events), await heard(events)]).toEqual([[], ['added']])
})

test('what a listener of infinite priority adds hears the same event', async () => {
  const events = new Dispatcher()
  events.listen(Registered, () => events.listen(Registered, note('loaded')), {
    priority: Infinity,
    once: true,
  })
  expect(await heard(events)).toEqual(['loaded'])
})

test('once means once under concurrent dispatches', async () => {
  const events = new Dispatcher()
  events.listen(Registered, () => sleep(1))
  events.listen(Registered, note('once'), { once: true })
  expect((await Promise.all([heard(events), heard(events)])).flat()).toEqual(['once'])
})

test('wrong arguments are refused with the reason', async () => {
  const events: any = new Dispatcher()
  expect(() => events.listen(undefined, () => {})).toThrow(/listens to undefined/)
  expect(() => events.listen('user.created', () => {})).toThrow(/listens to "user.created"/)
  expect(() => events.listen(Registered, 'x')).toThrow(/a listener is "x"/)
  expect(() => events.listen(Registered, () => {}, { priority: Number.NaN })).toThrow(/priority/)
  expect(() => events.listen(Registered, () => {}, 10)).toThrow(/must be an object/)
  expect(() => events.listen(Registered, () => {}, { onse: true })).toThrow(/mean "once"/)
  expect(() => Listener(Registered, 10 as never)).toThrow(/must be an object/)
  expect(() => Listener(Registered, { once: true } as never)).toThrow(/once is not a known key/)
  await expect(events.dispatch(Registered)).rejects.toThrow(/cannot dispatch the class Registered/)
})
