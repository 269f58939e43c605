import { setTimeout as sleep } from 'node:timers/promises'
import { Context } from '@tenonjs/context'
import { token } from '@tenonjs/contracts'
import { expect, test } from 'vitest'

const User = token<number>('User')

test('interleaved runs each keep their own values', async () => {
  const ids = Array.from({ length: 500 }, (_, id) => id)
  const seen = await Promise.all(
    ids.map((id) =>
      Context.run(async () => {
        Context.set(User, id)
        await sleep(id % 7)
        return Context.get(User)
      }),
    ),
  )
  expect(seen).toEqual(ids)
})

test('outside a context, reads are empty and writes are refused', () => {
  expect([Context.get(User), Context.has(User), Context.current()]).toEqual([
    undefined,
    false,
    undefined,
  ])
  expect(() => Context.set(User, 1)).toThrow(/TENON_NO_CONTEXT: cannot set User/)
  expect(() => Context.defer(() => {})).toThrow(/TENON_NO_CONTEXT/)
})

test('getOrSet makes a value once, and delete removes it', () =>
  Context.run(() => {
    expect([Context.getOrSet(User, () => 1), Context.getOrSet(User, () => 2)]).toEqual([1, 1])
    Context.delete(User)
    expect(Context.has(User)).toBe(false)
  }))

test('with() keeps parallel branches apart and shares every other key', () =>
  Context.run(async () => {
    Context.set(User, 0)
    const branch = (id) =>
      Context.with(User, id, async () => {
        await sleep(3 - id)
        Context.set(`seen ${id}`, true)
        return Context.get(User)
      })
    expect(await Promise.all([branch(1), branch(2)])).toEqual([1, 2])
    expect([Context.get(User), Context.get('seen 1'), Context.get('seen 2')]).toEqual([
      0,
      true,
      true,
    ])
  }))

test('with() opens a context where there is none', async () => {
  expect(await Context.with(User, 7, () => Context.get(User))).toBe(7)
})

test('clean-ups run last first, inside the context, even when the work throws', async () => {
  const order = []
  const run = Context.run(() => {
    Context.set(User, 5)
    Context.defer(() => order.push(`first ${Context.get(User)}`))
    Context.defer(() => order.push('cancelled'))()
    Context.defer(() => sleep(5).then(() => order.push('second')))
    throw new Error('work')
  })
  await expect(run).rejects.toThrow('work')
  expect(order).toEqual(['second', 'first 5'])
})

test('a failing clean-up is reported and does not stop the others', async () => {
  let ran = false
  const run = Context.run(() => {
    Context.defer(() => (ran = true))
    Context.defer(() => Promise.reject(new Error('stuck')))
  })
  await expect(run).rejects.toThrow(/TENON_CLEAN_UP_FAILED[^]*stuck/)
  expect(ran).toBe(true)
})

test('a clean-up cannot be added once the scope has ended', () => {
  const scope = Context.open()
  expect(scope.end()).toBeUndefined()
  expect(() => Context.enter(scope, () => Context.defer(() => {}))).toThrow(/has ended/)
})

test('keys keep their values in whatever order they are set and deleted', () =>
  Context.run(() => {
    Context.set('a', 1)
    Context.set('b', 2)
    Context.delete('a')
    expect([Context.has('a'), Context.get('a'), Context.get('b')]).toEqual([false, undefined, 2])
    Context.set('b', 3)
    Context.set('a', undefined)
    Context.delete('b')
    expect([Context.has('a'), Context.has('b'), Context.get('b')]).toEqual([true, false, undefined])
  }))

test('clean-ups run inside their scope, wherever it is ended from', async () => {
  const scope = Context.open()
  const seen: unknown[] = []
  Context.enter(scope, () => {
    Context.set(User, 1)
    Context.defer(() => seen.push(Context.get(User)))
  })
  await scope.end()
  expect(seen).toEqual([1])
})

test('detached work and nested runs see none of the values', () =>
  Context.run(async () => {
    Context.set(User, 1)
    expect(await Context.detach(() => sleep(1).then(Context.current))).toBeUndefined()
    expect(await Context.run(() => Context.get(User))).toBeUndefined()
    expect(Context.get(User)).toBe(1)
  }))
