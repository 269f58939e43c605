import { randomUUID } from 'node:crypto'
import { sql } from '@tenonjs/database'
import { BelongsToMany, column, model } from '@tenonjs/model'
import { notFound } from '../errors/api-error.js'

export class User extends model('users', {
  id: column
    .string()
    .default(() => randomUUID())
    .guarded(),
  username: column.string(),
  email: column.string(),
  passwordHash: column.string().hidden(),
  bio: column.string().default(''),
  image: column.string().default(''),
}) {
  @BelongsToMany(() => User, {
    table: 'follows',
    foreignKey: 'follower_id',
    relatedKey: 'followed_id',
  })
  declare following: User[]

  @BelongsToMany(() => User, {
    table: 'follows',
    foreignKey: 'followed_id',
    relatedKey: 'follower_id',
  })
  declare followers: User[]

  static findByEmail(email: string): Promise<User | undefined> {
    return User.query()
      .where(sql`lower(email)`, '=', email.toLowerCase())
      .first()
  }

  /** A path names a user by username. */
  static override async resolveRouteBinding(username: string): Promise<User> {
    const user = await User.query().where({ username }).first()
    if (!user) throw notFound('profile')
    return user
  }
}

declare module '@tenonjs/auth' {
  interface AuthUser extends User {}
}
