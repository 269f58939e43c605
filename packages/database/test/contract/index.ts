import type { Subject } from './fixture.js'
import { migrationContract } from './migrations.js'
import { queryContract } from './queries.js'
import { transactionContract } from './transactions.js'

/** What every database must do. */
export function databaseContract(subject: Subject) {
  queryContract(subject)
  transactionContract(subject)
  migrationContract(subject)
}
