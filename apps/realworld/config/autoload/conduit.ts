import { env } from '@tenonjs/core'
import type { ConduitConfig } from '../../app/conduit-config.js'

const version1 = {
  blank: '',
  takenStatus: 422,
  newCommentStatus: 200,
  minPasswordLength: 0,
} as const

const version2 = {
  blank: null,
  takenStatus: 409,
  newCommentStatus: 201,
  minPasswordLength: 8,
}

const versions = new Map<string, ConduitConfig>([
  ['1.0', { ...version1, bodiesInLists: true }],
  ['1.1', { ...version1, bodiesInLists: false }],
  ['2', { ...version2, bodiesInLists: false }],
])

function configOf(version: string): ConduitConfig {
  const config = versions.get(version)
  if (config) return config
  const known = [...versions.keys()].join(', ')
  throw new Error(`REALWORLD_VERSION is "${version}", and must be one of ${known}.`)
}

export default configOf(env('REALWORLD_VERSION', '1.1'))
