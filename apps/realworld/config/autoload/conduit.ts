import { env } from '@tenonjs/core'
import type { ConduitConfig } from '../../app/conduit-config.js'

const version1: ConduitConfig = {
  blank: '',
  takenStatus: 422,
  newCommentStatus: 200,
  minPasswordLength: 0,
}

const version2: ConduitConfig = {
  blank: null,
  takenStatus: 409,
  newCommentStatus: 201,
  minPasswordLength: 8,
}

export default env('REALWORLD_V2', false) ? version2 : version1
