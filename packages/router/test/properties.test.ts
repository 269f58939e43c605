import { Router } from '@tenonjs/router'
import fc from 'fast-check'
import { expect, it } from 'vitest'

const options = { seed: 4, numRuns: 600 }

/** Text, or a placeholder with its regex. */
type Piece = string | { regex?: string }

const text = fc.constantFrom('a', 'b', '1', '-', '--', '.', '%', 'é')
const placeholder = fc.record({
  regex: fc.constantFrom(undefined, undefined, undefined, '\\d+', '[ab]*', '.+', '.*', '[^1]{1,3}'),
})
const segment = fc.oneof(
  fc.array(text, { maxLength: 1 }),
  fc.tuple(placeholder),
  fc.array(fc.oneof(text, placeholder), { minLength: 1, maxLength: 5 }),
)
const stretch = fc
  .array(segment, { minLength: 1, maxLength: 2 })
  .map((segments) => segments.flatMap((pieces): Piece[] => ['/', ...pieces]))
const route = fc.record({
  method: fc.constantFrom('GET', 'GET', 'POST', 'HEAD'),
  stretches: fc.array(stretch, { minLength: 1, maxLength: 2 }),
})

/** A request path, one character at a time. `SLASH` is an encoded slash. */
const SLASH = '\0'
const path = fc
  .array(fc.array(fc.oneof(text, text, text, fc.constant(SLASH)), { maxLength: 3 }), {
    minLength: 1,
    maxLength: 4,
  })
  .map((segments) => segments.map((pieces) => `/${pieces.join('')}`).join(''))

function patternOf(stretches: Piece[][]) {
  let count = 0
  const write = (piece: Piece) =>
    typeof piece === 'string' ? piece : `{p${count++}${piece.regex ? `:${piece.regex}` : ''}}`
  const written = stretches.map((pieces) => pieces.map(write).join(''))
  return written.join('[') + ']'.repeat(written.length - 1)
}

/** Tries every way to share out the path, giving earlier placeholders as much as they can take. */
function naiveMatch([piece, ...rest]: Piece[], left: string): string[] | undefined {
  if (piece === undefined) return left === '' ? [] : undefined
  if (typeof piece === 'string') {
    return left.startsWith(piece) ? naiveMatch(rest, left.slice(piece.length)) : undefined
  }
  for (let end = left.length; end >= 0; end--) {
    const value = left.slice(0, end)
    const fits = new RegExp(`^(?:${piece.regex ?? '[^/]+'})$`).test(value)
    const others = fits && naiveMatch(rest, left.slice(end))
    if (others) return [value.replaceAll(SLASH, '/'), ...others]
  }
  return undefined
}

interface Form {
  method: string
  pattern: string
  pieces: Piece[]
}

function naiveFind(forms: Form[], method: string, target: string) {
  const under = (wanted: string) => {
    const matches = forms
      .filter((form) => form.method === wanted)
      .map((form) => ({ form, values: naiveMatch(form.pieces, target) }))
      .filter(({ values }) => values)
    return matches.find(({ values }) => values!.length === 0) ?? matches[0]
  }
  const answer = (wanted: string) => under(wanted) ?? (wanted === 'HEAD' ? under('GET') : undefined)
  const best = answer(method)
  if (best) {
    const params = Object.fromEntries(best.values!.map((value, index) => [`p${index}`, value]))
    return { status: 'found', handler: `${best.form.method} ${best.form.pattern}`, params }
  }
  const allowed = ['GET', 'HEAD', 'POST'].filter(answer)
  return allowed.length > 0 ? { status: 'method-not-allowed', allowed } : { status: 'not-found' }
}

it('agrees with a naive matcher', () => {
  const seen = new Set<string>()
  const property = fc.property(
    fc.array(route, { minLength: 1, maxLength: 12 }),
    fc.array(fc.tuple(fc.constantFrom('GET', 'POST', 'HEAD'), path), { minLength: 20 }),
    (routes, requests) => {
      const router = new Router()
      const forms: Form[] = []
      for (const { method, stretches } of routes) {
        const pattern = patternOf(stretches)
        try {
          router.addRoute(method, pattern, `${method} ${pattern}`)
        } catch (error) {
          expect(error).toMatchObject({ code: 'TENON_DUPLICATE_ROUTE' })
          continue
        }
        for (const index of stretches.keys()) {
          forms.push({ method, pattern, pieces: stretches.slice(0, index + 1).flat() })
        }
      }
      for (const [method, target] of requests) {
        const match = router.find(method, encodeURI(target).replaceAll('%00', '%2F'))
        const actual =
          match.status === 'found'
            ? { status: match.status, handler: match.route.handler, params: match.params }
            : match
        expect(actual).toEqual(naiveFind(forms, method, target))
        seen.add(match.status)
      }
    },
  )
  fc.assert(property, options)
  expect(seen.size).toBe(3)
})

it('agrees with a naive matcher where many routes overlap, or hold what find-my-way reserves', () => {
  const word = fc.constantFrom('a', 'a', 'ab', 'ab', '1', '', 'a:b', 'a*', '%25', '(a)', 'a;b')
  const overlapping = fc
    .array(fc.oneof(word, word, placeholder), { minLength: 1, maxLength: 4 })
    .map((pieces) => pieces.flatMap((piece): Piece[] => ['/', piece]))
  const target = fc
    .array(fc.oneof({ arbitrary: word, weight: 8 }, fc.constantFrom('?', 'a#', '*', SLASH)), {
      minLength: 1,
      maxLength: 5,
    })
    .map((words) => `/${words.join('/')}`)
  let contested = 0
  const property = fc.property(
    fc.array(overlapping, { minLength: 15, maxLength: 30 }),
    fc.array(target, { minLength: 20 }),
    (routes, targets) => {
      const router = new Router()
      const forms = new Map<string, Form>()
      for (const pieces of routes) {
        const pattern = patternOf([pieces])
        if (forms.has(pattern)) continue
        forms.set(pattern, { method: 'GET', pattern, pieces })
        router.get(pattern, `GET ${pattern}`)
      }
      const all = [...forms.values()]
      for (const given of targets) {
        const sent = encodeURI(given).replaceAll(/[?#]/g, encodeURIComponent)
        const match = router.find('GET', sent.replaceAll('%00', '%2F'))
        expect(
          match.status === 'found'
            ? { status: match.status, handler: match.route.handler, params: match.params }
            : match,
        ).toEqual(naiveFind(all, 'GET', given))
        if (all.filter(({ pieces }) => naiveMatch(pieces, given)).length > 1) contested++
      }
    },
  )
  fc.assert(property, { ...options, numRuns: 200 })
  expect(contested).toBeGreaterThan(500)
})

it('splits a segment as a plain greedy match would', () => {
  const separator = fc.constantFrom('', '-', '--', '-a', '.')
  const target = fc.string({ unit: fc.constantFrom('-', '-', 'a', '.'), maxLength: 10 })
  const property = fc.property(separator, separator, target, (first, second, given) => {
    const pieces = ['/', {}, first, {}, second, {}]
    const router = new Router()
    router.get(patternOf([pieces]), 'x')
    const match = router.find('GET', `/${given}`)
    const values = match.status === 'found' ? Object.values(match.params) : undefined
    expect(values).toEqual(naiveMatch(pieces, `/${given}`))
  })
  fc.assert(property, { ...options, numRuns: 3000 })
})

it('reads back whatever url() writes, after a client has normalised it', () => {
  const router = new Router()
  router.get('/{one}/x/{rest:.+}', 'x', { name: 'it' })
  const value = fc
    .oneof(fc.string({ minLength: 1 }), fc.string({ unit: 'binary', minLength: 1 }))
    .filter((given) => !given.split('/').some((part) => part === '.' || part === '..'))
    .filter((given) => !given.includes('\0'))
  const property = fc.property(value, value, (one, rest) => {
    const { pathname } = new URL(router.url('it', { one, rest }), 'http://localhost')
    expect(router.find('GET', pathname)).toMatchObject({ params: { one, rest } })
  })
  fc.assert(property, options)
})

it('throws nothing but its own errors, whatever the pattern and the path', () => {
  const unit = fc.constantFrom(...'/{}[]():\\a1*+.|^$%-,?'.split(''), '{a:', '\\k', '\\u', '\\p{L}')
  const property = fc.property(fc.string({ unit }), fc.string({ unit }), (pattern, target) => {
    const router = new Router()
    for (const candidate of [pattern, `/{x:${pattern}}`]) {
      try {
        router.get(candidate, 'x')
      } catch (error) {
        expect((error as { code: string }).code).toMatch(/^TENON_/)
      }
    }
    expect(() => router.find('GET', `/${target}`)).not.toThrow()
  })
  fc.assert(property, { ...options, numRuns: 5000 })
})
