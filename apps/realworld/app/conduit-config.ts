/** The points on which the versions of the specification differ. */
export interface ConduitConfig {
  /** Stands for a bio or an image that is not set. */
  readonly blank: '' | null
  /** Answers a username or an email that is in use. */
  readonly takenStatus: 409 | 422
  readonly newCommentStatus: 200 | 201
  readonly minPasswordLength: number
  /** Whether each article in a list has its `body`. */
  readonly bodiesInLists: boolean
}
