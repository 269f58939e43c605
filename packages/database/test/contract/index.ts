import type { Subject } from './fixture.js'
import { migrationContract } from './migrations.js'
import { queryContract } from './queries.js'
import { refusalContract } from './refusals.js'
import { transactionContract } from './transactions.js'

/** What every database must do. */
export function databaseContract(subject: Subject) {
  queryContract(subject)
  refusalContract(subject)
  transactionContract(subject)
  migrationContract(subject)
}
