import type { AuthUser } from './auth-config.js'

export class LoggedIn {
  constructor(readonly user: AuthUser) {}
}

export class LoggedOut {
  constructor(readonly user: AuthUser) {}
}

/** It holds nothing that was typed, since a password is sometimes typed into the wrong field. */
export class LoginFailed {
  constructor(
    /** Set if the account exists. */
    readonly user: AuthUser | undefined,
    readonly ip: string | undefined,
  ) {}
}

/** After `changePassword` or a reset. */
export class PasswordChanged {
  constructor(readonly user: AuthUser) {}
}

export class EmailVerified {
  constructor(readonly user: AuthUser) {}
}
