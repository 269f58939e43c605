/** The points on which the versions of the specification differ. */
export interface ConduitConfig {
  /** Stands for a bio or an image that is not set. */
  readonly blank: '' | null
  /** Answers a username or an email that is in use. */
  readonly takenStatus: number
  readonly newCommentStatus: number
  readonly minPasswordLength: number
  /** Whether each article in a list has its `body`. */
  readonly bodiesInLists: boolean
}
