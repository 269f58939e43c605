// Every contender uses the files of this folder, so that all do the same work.

export const AUTHORIZATION = 'Bearer benchmark'

export interface User {
  readonly id: number
  readonly name: string
  readonly tenant: string
}

export class Users {
  find(id: number, tenant: string): User {
    return { id, name: `User ${id}`, tenant }
  }
}
