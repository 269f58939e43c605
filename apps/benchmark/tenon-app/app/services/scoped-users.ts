import { Injectable } from '@tenonjs/container'
import { Users } from '../domain/users.js'

@Injectable({ scope: 'scoped' })
export class ScopedUsers extends Users {}
