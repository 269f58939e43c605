import { column, model } from '@tenonjs/model'

export class User extends model('users', {
  id: column.id(),
  name: column.string(),
  email: column.string(),
  password: column.string().hidden(),
}) {}

export class Ticket extends model('tickets', {
  id: column.id(),
  authorId: column.integer(),
  subject: column.string(),
  body: column.string(),
  priority: column.integer(),
}) {}
