import { randomBytes } from 'node:crypto'

// Lower case only, so that no file system or collation takes two ids for one.
const ID = /^[0-9a-f]{40}$/

/** 160 random bits. */
export const newId = (): string => randomBytes(20).toString('hex')

export const isId = (text: string | undefined): text is string =>
  text !== undefined && ID.test(text)

/** 256 random bits. */
export const newToken = (): string => randomBytes(32).toString('hex')

export const newStamp = (): string => randomBytes(9).toString('base64url')
