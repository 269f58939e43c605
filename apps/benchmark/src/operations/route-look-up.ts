import assert from 'node:assert/strict'
import { Router } from '@tenonjs/router'
import FindMyWay from 'find-my-way'
import { BATCH_SIZE, serveRounds, type Batch } from './worker.js'

interface Settings {
  readonly routes: number
  readonly tenant: boolean
}

const SHAPES = ['', '/search', '/{id}', '/{id}/comments', '/{id}/comments/{comment}']
const VALUES: Readonly<Record<string, string>> = { tenant: 'acme', id: '42', comment: '7' }
const PLACEHOLDER = /\{(\w+)\}/g
const SAMPLED_RESOURCES = 20

const patternsOf = (resource: number, tenant: boolean): string[] =>
  SHAPES.map((shape) => `${tenant ? '/{tenant}' : ''}/resource${resource}${shape}`)

function allPatterns({ routes, tenant }: Settings): string[] {
  return Array.from({ length: routes / SHAPES.length }, (_, index) =>
    patternsOf(index, tenant),
  ).flat()
}

/** Looks up 100 paths, spread evenly over the table. */
function lookUps(
  { routes, tenant }: Settings,
  paramsOf: (path: string) => object | undefined,
): Batch {
  const stride = routes / SHAPES.length / SAMPLED_RESOURCES
  const patterns = Array.from({ length: SAMPLED_RESOURCES }, (_, index) =>
    patternsOf(index * stride, tenant),
  )
  const paths = patterns.flat().map((pattern) => {
    const path = Buffer.from(
      pattern.replace(PLACEHOLDER, (_, name: string) => VALUES[name]!),
    ).toString()
    const expected = [...pattern.matchAll(PLACEHOLDER)].map(([, name]) => [name, VALUES[name!]])
    assert.deepEqual(Object.entries(paramsOf(path)!), expected)
    return path
  })
  return () => {
    for (let count = 0; count < BATCH_SIZE; count++) {
      if (!paramsOf(paths[count % paths.length]!)) throw new Error('A route was not found')
    }
    return BATCH_SIZE
  }
}

serveRounds<Settings>({
  Tenon(settings) {
    const router = new Router()
    for (const pattern of allPatterns(settings)) router.get(pattern, () => {})
    return lookUps(settings, (path) => {
      const match = router.find('GET', path)
      return match.status === 'found' ? match.params : undefined
    })
  },
  'find-my-way'(settings) {
    const router = FindMyWay()
    for (const pattern of allPatterns(settings))
      router.get(pattern.replace(PLACEHOLDER, ':$1'), () => {})
    return lookUps(settings, (path) => router.find('GET', path)?.params)
  },
})
