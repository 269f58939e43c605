import fc from 'fast-check'
import { expect, it } from 'vitest'
import { openBlog, Sample } from '../blog.js'
import { allPages } from './pages.js'

const time = fc.date({
  min: new Date('1000-01-02'),
  max: new Date('9999-12-30'),
  noInvalidDate: true,
})
const decimal = (units) =>
  `${units < 0n ? '-' : ''}${String(units < 0n ? -units : units)
    .padStart(5, '0')
    .replace(/\d{4}$/, '.$&')}`
const near = fc.bigInt({ min: -3n, max: 3n }).map((step) => step * 10n ** 22n + (step % 2n))

const VALUES = {
  count: fc.integer(),
  big: fc.bigInt({ min: -(2n ** 57n), max: 2n ** 57n }),
  ratio: fc.integer().map((n) => n / 7 + 0),
  price: fc
    .oneof(
      near,
      near.map((units) => units + 1n),
      fc.bigInt({ min: -(10n ** 24n), max: 10n ** 24n }),
    )
    .map(decimal),
  flag: fc.boolean(),
  day: time.map((date) => date.toISOString().slice(0, 10)),
  at: time,
  size: fc.constantFrom('small', 'large', 'medium'),
  uid: fc.uuid(),
  bytes: fc.uint8Array({ maxLength: 8 }).map((bytes) => Buffer.from(bytes)),
}
// How text and JSON sort is each database's own affair.
const UNORDERED = {
  text: fc.string({ unit: 'grapheme', maxLength: 5 }).filter((text) => !text.includes('\0')),
  data: fc.constantFrom([], {}, 5, 'text', '5', true, ['é', null], { a: { b: [1.5] } }),
}
const row = fc.record(
  Object.fromEntries(
    Object.entries({ ...VALUES, ...UNORDERED }).map(([name, value]) => [
      name,
      fc.option(value, { freq: 4 }),
    ]),
  ),
)

const rank = (name, value) =>
  name === 'price'
    ? BigInt(value.replace('.', ''))
    : name === 'bytes'
      ? value.toString('hex')
      : value.valueOf()
const order = (name, a, b) =>
  a === null || b === null
    ? Number(a === null) - Number(b === null)
    : rank(name, a) < rank(name, b)
      ? -1
      : Number(rank(name, a) > rank(name, b))
const OPERATORS = {
  '=': (n) => n === 0,
  '!=': (n) => n !== 0,
  '<': (n) => n < 0,
  '>=': (n) => n >= 0,
}

/** Every database runs the same seeded operations, and must agree with plain JavaScript. */
export function sameValues({ url }) {
  it('stores, compares, sorts and sums as JavaScript does', async () => {
    await openBlog(url())
    const property = fc.asyncProperty(
      fc.array(row, { minLength: 2, maxLength: 7 }),
      row,
      async (given, changes) => {
        const all = Sample.query()
        await all.delete()
        const rows = given.map((values, index) => ({
          ...values,
          id: BigInt(index),
          parentId: null,
        }))
        for (const values of rows) expect({ ...(await Sample.create(values)) }).toEqual(values)
        await (await Sample.find(0)).update(changes)
        Object.assign(rows[0], changes)
        expect((await all.orderBy('id').get()).map((one) => ({ ...one }))).toEqual(rows)

        const ids = (list) => list.map(({ id }) => id)
        for (const name of Object.keys(VALUES)) {
          const sorted = rows.toSorted((a, b) => order(name, a[name], b[name]))
          expect(
            ids(await allPages((page) => all.orderBy(name).cursorPaginate(page))),
            name,
          ).toEqual(ids(sorted))
          const present = rows.filter((one) => one[name] !== null)
          expect(await all.min(name)).toEqual(sorted[0][name])
          const bound = present[0]?.[name]
          if (bound === undefined) continue
          const matching = (operator, value) =>
            all.where(name, operator, value).orderBy('id').pluck('id')
          for (const [operator, holds] of Object.entries(OPERATORS))
            expect(await matching(operator, bound), `${name} ${operator}`).toEqual(
              ids(present.filter((one) => holds(order(name, one[name], bound)))),
            )
          expect([await matching('in', [bound]), await matching('not in', [bound])]).toEqual([
            await matching('=', bound),
            await matching('!=', bound),
          ])
        }
        const total = (name) =>
          rows.reduce((sum, one) => sum + (one[name] === null ? 0n : rank(name, one[name])), 0n)
        expect([await all.sum('big'), await all.sum('price')]).toEqual([
          total('big'),
          decimal(total('price')),
        ])
      },
    )
    await fc.assert(property, { seed: 16, numRuns: 12, endOnFailure: true })
  })
}
