export interface Profile {
  readonly id: number
  readonly name: string
  readonly roles: readonly string[]
}

export async function loadProfile(id: number): Promise<Profile> {
  return { id, name: 'Ada Lovelace', roles: ['author', 'editor'] }
}
