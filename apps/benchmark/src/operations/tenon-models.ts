import { BelongsTo, column, model } from '@tenonjs/model'

export class User extends model('users', { id: column.id(), name: column.string() }) {}

export class Post extends model('posts', {
  id: column.id(),
  authorId: column.integer(),
  title: column.string(),
  body: column.string(),
  views: column.integer(),
  published: column.boolean(),
  createdAt: column.datetime(),
}) {
  @BelongsTo(() => User) declare author: User
}
