import { messageOf, TenonError } from '@tenonjs/contracts'

export function transactionEnded(name: string, state: string): TenonError {
  const summary = `a transaction of the database "${name}" was used after it was ${state}`
  return new TenonError('TENON_TRANSACTION_ENDED', summary, {
    hint: 'Await all of its work inside it, or run later work through withoutTransaction().',
  })
}

export function transactionAborted(name: string, cause: unknown): TenonError {
  const summary = `a transaction of the database "${name}" is rolled back, because a part of it failed`
  return new TenonError('TENON_TRANSACTION_ABORTED', summary, {
    details: [messageOf(cause)],
    hint: 'Let the error through, or run that part in transaction(work, { savepoint: true }).',
    cause,
  })
}

export function transactionTimedOut(name: string, ms: number): TenonError {
  const summary = `a transaction of the database "${name}" was rolled back after ${ms}ms`
  return new TenonError('TENON_TRANSACTION_TIMEOUT', summary, {
    hint: 'Do slow work outside it, or give it a longer timeout.',
  })
}

export function isolationDiffers(name: string, level: string): TenonError {
  const summary = `a ${level} transaction of the database "${name}" cannot join one that is not`
  return new TenonError('TENON_TRANSACTION_ISOLATION', summary, {
    hint: 'Give the outer transaction the same isolationLevel.',
  })
}
