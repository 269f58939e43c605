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
} as const

const versions = {
  '1.0': { ...version1, bodiesInLists: true },
  '1.1': { ...version1, bodiesInLists: false },
  '2': { ...version2, bodiesInLists: false },
} satisfies Record<string, ConduitConfig>

export default versions[env('REALWORLD_VERSION', '1.1', { oneOf: ['1.0', '1.1', '2'] })]
