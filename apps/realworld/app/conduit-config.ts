/** The points on which versions 1.1 and 2 of the specification contradict each other. */
export interface ConduitConfig {
  /** Stands for a bio or an image that is not set. */
  readonly blank: '' | null
  /** Answers a username or an email that is in use. */
  readonly takenStatus: number
  readonly newCommentStatus: number
  readonly minPasswordLength: number
}
