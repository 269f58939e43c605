import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { getEventListeners } from 'node:events'
import { Context } from '@tenonjs/context'
import { TenonError } from '@tenonjs/contracts'
import {
  bulkhead,
  BulkheadFullError,
  circuitBreaker,
  CircuitOpenError,
  circuitState,
  currentSignal,
  fallback,
  resetCircuit,
  retry,
  RetryFalsy,
  retryPreset,
  timeout,
  TimeoutError,
} from '@tenonjs/retry'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'

class NetworkError extends Error {}
class DnsError extends NetworkError {}

const down = new NetworkError('down')
const failing = (error = down) => vi.fn(() => Promise.reject(error))
const never = () => new Promise(() => {})
const now = { backoff: '0ms', budget: false }

function gate() {
  let open, fail
  const passed = new Promise((resolve, reject) => ([open, fail] = [resolve, reject]))
  return { open, fail, work: () => passed }
}

/** Runs the clock until the call settles, and gives its result or its error. */
async function settle(call) {
  const outcome = call.catch((error) => error)
  await vi.runAllTimersAsync()
  return outcome
}

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }))
afterEach(() => void vi.useRealTimers())

describe('retry', () => {
  test('gives the first good result, and counts the first call as an attempt', async () => {
    expect(await settle(retry((attempt) => (attempt < 3 ? Promise.reject(down) : attempt)))).toBe(3)
    const work = failing()
    expect(await settle(retry(work, { ...now, attempts: 4 }))).toBe(down)
    expect(work.mock.calls).toEqual([[1], [2], [3], [4]])
  })

  const answer = (status) => Object.assign(new TenonError('TENON_HTTP_ERROR', 'no'), { status })
  test.each([
    [{ on: NetworkError }, new DnsError(), 3],
    [{ on: [NetworkError] }, new TypeError('x'), 1],
    [{ on: Error }, new TypeError('x'), 3],
    [{ on: NetworkError, ignore: DnsError }, new DnsError(), 1],
    [{ on: 'ECONNRESET' }, Object.assign(new Error(), { code: 'ECONNRESET' }), 3],
    [{ on: (error) => error.message === 'busy' }, new Error('busy'), 3],
    [{ on: (error) => error.message === 'busy' }, new Error('gone'), 1],
    [{}, answer(404), 1],
    [{}, answer(429), 3],
    [{}, new CircuitOpenError('other'), 1],
    [{}, null, 3],
  ])('classifies errors: case %#', async (filter, error, attempts) => {
    const work = failing(error)
    expect(await settle(retry(work, { ...now, ...filter }))).toBe(error)
    expect(work).toHaveBeenCalledTimes(attempts)
  })

  test('retries a refused result, and gives the last one in the end', async () => {
    expect(await settle(retry((n) => n, { ...now, onResult: (n) => n < 9 }))).toBe(3)
    expect(await settle(RetryFalsy.run((n) => n > 1 && 'ready'))).toBe('ready')
    const work = failing()
    expect(await settle(RetryFalsy.run(work))).toBe(down)
    expect(work).toHaveBeenCalledTimes(1)
  })

  test.each([
    [{ delay: '1s', jitter: 0 }, [0, 1000, 3000, 7000]],
    [{ delay: '1s', factor: 1, jitter: 0 }, [0, 1000, 2000, 3000]],
    [{ delay: '1s', factor: 10, max: '5s', jitter: 0 }, [0, 1000, 6000, 11_000]],
    [({ attempt }) => `${attempt}s`, [0, 1000, 3000, 6000]],
  ])('waits as its backoff says: case %#', async (backoff, expected) => {
    const start = performance.now()
    const times = []
    const work = () => void times.push(performance.now() - start)
    await settle(retry(work, { attempts: 4, backoff, budget: false, onResult: () => true }))
    expect(times).toEqual(expected)
  })

  test('jitter spreads the waits over a quarter more', async () => {
    const waits = new Set()
    const options = { ...now, attempts: 2, backoff: '1s', onRetry: (it) => waits.add(it.delayMs) }
    await settle(Promise.allSettled(Array.from({ length: 50 }, () => retry(failing(), options))))
    expect(waits.size).toBeGreaterThan(10)
    expect([...waits].filter((ms) => ms < 1000 || ms > 1250)).toEqual([])
  })

  test('starts no attempt past `within`, or against a policy of its own', async () => {
    const [slow, ruled] = [failing(), failing()]
    const backoff = { delay: '2s', factor: 1, jitter: 0 }
    await settle(retry(slow, { attempts: 99, backoff, within: '5s', budget: false }))
    const policies = [() => true, async ({ attempt }) => attempt < 2]
    await settle(retry(ruled, { ...now, attempts: 99, policies }))
    expect([slow.mock.calls.length, ruled.mock.calls.length]).toEqual([3, 2])
  })

  test('1,000 failing calls make 1,210 attempts under the default budget, which then recovers', async () => {
    let attempts = 0
    const call = (options) => retry(() => Promise.reject(new Error(`${attempts++}`)), options)
    const many = (options) =>
      settle(Promise.allSettled(Array.from({ length: 1000 }, () => call(options))))
    await many({ attempts: 10 })
    expect(attempts).toBe(1210)
    // Other code has a budget of its own.
    expect(await settle(retry((n) => (n > 2 ? 'elsewhere' : Promise.reject(down))))).toBe(
      'elsewhere',
    )

    await vi.advanceTimersByTimeAsync(10_000)
    attempts = 0
    await settle(call())
    expect(attempts).toBe(3)
    await many({ budget: false })
    expect(attempts).toBe(3003)
  })

  test('an abort during the backoff rejects at once, with no fallback', async () => {
    const controller = new AbortController()
    const { signal } = controller
    const work = failing()
    const call = retry(work, { backoff: '1h', budget: false, signal, fallback: () => 'stale' })
    await vi.advanceTimersByTimeAsync(5)
    controller.abort(new Error('left'))
    await expect(call).rejects.toThrow('left')
    await expect(retry(work, { signal })).rejects.toThrow('left')
    expect(work).toHaveBeenCalledTimes(1)
    expect([vi.getTimerCount(), getEventListeners(signal, 'abort')]).toEqual([0, []])
  })

  test('falls back once the retries are used up, but not for an error that it does not retry', async () => {
    const options = { ...now, on: NetworkError, fallback: (error) => `after ${error.message}` }
    expect(await settle(retry(failing(), options))).toBe('after down')
    expect(await settle(retry(failing(new TypeError('bug')), options))).toBeInstanceOf(TypeError)
  })

  test('with a circuit breaker, a call that gave up stops the next ones for a while', async () => {
    const work = failing()
    const options = { ...now, name: 'session', circuitBreaker: { resetAfter: '5s' } }
    await settle(retry(work, options))
    expect(await settle(retry(work, options))).toBeInstanceOf(CircuitOpenError)
    expect(work).toHaveBeenCalledTimes(3)
    await vi.advanceTimersByTimeAsync(5000)
    expect(await retry(() => 'back', options)).toBe('back')
  })

  test('announces each repeat, but not the first call', async () => {
    const seen = []
    const note = ({ operation }) => seen.push(operation.attributes)
    subscribe('tenon:operation', note)
    await settle(retry(failing(), now))
    unsubscribe('tenon:operation', note)
    expect(seen).toEqual([{ 'retry.attempt': 2 }, { 'retry.attempt': 3 }])
  })

  test('a preset gives defaults, and mistakes in options are named', async () => {
    const work = failing()
    const Patient = retryPreset({ ...now, attempts: 5 })
    await settle(Patient.run(work))
    await settle(Patient.run(work, { attempts: 2 }))
    expect(work).toHaveBeenCalledTimes(7)
    await expect(retry(work, { atempts: 2 })).rejects.toThrow('Did you mean "attempts"?')
    await expect(retry(work, { backoff: 100 })).rejects.toThrow('a duration with a unit')
    await expect(retry(Promise.resolve())).rejects.toThrow('must be a function')
    await expect(bulkhead(work, {})).rejects.toThrow('name is required')
  })
})

describe('circuitBreaker', () => {
  const name = 'payments'
  const options = { name, failures: 2, resetAfter: '10s' }
  const call = (work, more) => circuitBreaker(work, { ...options, ...more }).catch((error) => error)
  const trip = async () => [await call(failing()), await call(failing())]
  beforeEach(() => resetCircuit(name))

  test('opens after failures in a row, and closes after a good probe', async () => {
    const states = []
    const more = { onChange: (state) => states.push(state), ignore: TypeError }
    for (const work of [failing(), () => 1, failing(), failing(new TypeError('x')), failing()])
      await call(work, more)
    expect(circuitState(name)).toBe('closed')
    await call(failing(), more)
    const skipped = vi.fn()
    expect(await call(skipped)).toMatchObject({ code: 'TENON_CIRCUIT_OPEN', status: 503 })
    expect(await call(skipped, { fallback: () => 'cached' })).toBe('cached')
    expect(skipped).not.toHaveBeenCalled()
    for (const probe of [failing(), () => 1]) {
      await vi.advanceTimersByTimeAsync(10_000)
      await call(probe, more)
    }
    expect(states).toEqual(['open', 'half-open', 'open', 'half-open', 'closed'])
  })

  test('while a probe hangs others fail fast, until it is time for another', async () => {
    await trip()
    await vi.advanceTimersByTimeAsync(10_000)
    void call(never)
    expect(await call(() => 1)).toBeInstanceOf(CircuitOpenError)
    await vi.advanceTimersByTimeAsync(10_000)
    expect(await call(() => 1)).toBe(1)
    expect(circuitState(name)).toBe('closed')
  })

  test('a call from before it opened, or one that its caller aborted, has no say', async () => {
    const controller = new AbortController()
    const leave = () => Promise.reject(controller.abort() ?? down)
    await call(leave, { failures: 1, signal: controller.signal })
    expect(circuitState(name)).toBe('closed')
    const old = gate()
    const late = call(old.work)
    await trip()
    old.open('late')
    expect([await late, circuitState(name)]).toEqual(['late', 'open'])
  })
})

describe('timeout', () => {
  test('rejects, aborts the signal, and ends the retries inside it', async () => {
    const work = failing()
    let signals
    const call = timeout((signal) => {
      signals = [signal, currentSignal()]
      return retry(work, { backoff: '1h', budget: false })
    }, '1s')
    const error = await settle(call)
    expect(error).toBeInstanceOf(TimeoutError)
    expect(signals.map(({ reason }) => reason)).toEqual([error, error])
    expect(work).toHaveBeenCalledTimes(1)
  })

  test("follows its caller's signal, and leaves nothing behind", async () => {
    const controller = new AbortController()
    const { signal } = controller
    expect(await timeout(() => 1, '1s', { signal })).toBe(1)
    const call = timeout(never, '1h', { signal })
    controller.abort(new Error('left'))
    await expect(call).rejects.toThrow('left')
    expect([vi.getTimerCount(), getEventListeners(signal, 'abort')]).toEqual([0, []])
  })
})

describe('bulkhead', () => {
  test("waiting calls run in order, each in its own caller's context", async () => {
    const options = { name: 'order', concurrency: 1, maxWaiting: 2 }
    const first = gate()
    const seen = []
    const as = (user, work = () => seen.push(Context.get('user'))) =>
      Context.with('user', user, () => bulkhead(work, options))
    const calls = [as('ann', first.work), as('bob'), as('cy')]
    await expect(as('dee')).rejects.toThrow('1 running and 2 waiting')
    expect(seen).toEqual([])
    first.fail(down)
    await Promise.allSettled(calls)
    await as('eve')
    expect(seen).toEqual(['bob', 'cy', 'eve'])
  })

  test('a call that gave up waiting never runs, and takes no place', async () => {
    const options = { name: 'wait', concurrency: 1, waitTimeout: '1s' }
    const [first, work, controller] = [gate(), vi.fn(), new AbortController()]
    const running = bulkhead(first.work, options)
    const aborted = bulkhead(work, { ...options, signal: controller.signal })
    controller.abort(new Error('left'))
    await expect(aborted).rejects.toThrow('left')
    expect(await settle(bulkhead(work, options))).toBeInstanceOf(BulkheadFullError)
    first.open()
    await running
    expect(await bulkhead(() => 'free', { ...options, maxWaiting: 0 })).toBe('free')
    expect(work).not.toHaveBeenCalled()
  })
})

test('fallback answers for the errors that it is asked to', async () => {
  expect(await fallback(failing(), ({ message }) => message)).toBe('down')
  await expect(fallback(failing(), () => 1, { on: TypeError })).rejects.toBe(down)
})
