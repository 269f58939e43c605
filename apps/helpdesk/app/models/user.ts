import { column, model } from '@tenonjs/model'

export class User extends model(
  'users',
  {
    id: column.id(),
    name: column.string(),
    email: column.string(),
    password: column.string().hidden(),
    /** The language of the mails that this user gets. */
    locale: column.string().default('en'),
    isAgent: column.boolean().default(false).guarded(),
    emailVerifiedAt: column.datetime().nullable().guarded(),
  },
  { timestamps: true },
) {}

declare module '@tenonjs/auth' {
  interface AuthUser extends User {}
}
