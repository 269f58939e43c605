import { posix } from 'node:path'
import { expect, test } from 'vitest'
import { importsOf } from '../src/imports.js'
import { packages } from '../src/packages.js'

/** One circle for each import that leads back to a file on the way to it. */
function circlesIn(imports) {
  const graph = new Map()
  for (const { path, from } of imports.filter((one) => one.from.startsWith('.'))) {
    const target = posix.join(path, '..', from).replace(/\.js$/, '.ts')
    graph.set(path, (graph.get(path) ?? new Set()).add(target))
  }
  const circles = []
  const done = new Set()
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' → '))
    else if (!done.has(file)) {
      for (const next of graph.get(file) ?? []) visit(next, [...trail, file])
      done.add(file)
    }
  }
  for (const file of graph.keys()) visit(file, [])
  return circles
}

test('a circle is told from two ways to one file', () => {
  const diamond = [
    { path: 'a.ts', from: './b.js' },
    { path: 'a.ts', from: './x/c.js' },
    { path: 'b.ts', from: './x/c.js' },
  ]
  expect(circlesIn(diamond)).toEqual([])
  expect(circlesIn([...diamond, { path: 'x/c.ts', from: '../b.js' }])).toEqual([
    'b.ts → x/c.ts → b.ts',
  ])
})

test.each(packages)('$folder has no import circle at run time', ({ folder }) => {
  expect(circlesIn(importsOf(folder).filter(({ typeOnly }) => !typeOnly))).toEqual([])
})

test('http-server has none even through types', () => {
  expect(circlesIn(importsOf('http-server'))).toEqual([])
})
