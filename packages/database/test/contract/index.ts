import type { Subject } from './fixture.js'
import { migrationContract } from './migrations.js'
import { portabilityContract } from './portability.js'
import { queryContract } from './queries.js'
import { errorContract } from './errors.js'
import { refusalContract } from './refusals.js'
import { transactionContract } from './transactions.js'

/** What every database must do. */
export function databaseContract(subject: Subject) {
  queryContract(subject)
  portabilityContract(subject)
  refusalContract(subject)
  errorContract(subject)
  transactionContract(subject)
  migrationContract(subject)
}
