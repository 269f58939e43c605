import { repoRoot } from '@tenonjs-internal/test-support/temp-app'
import { Folder } from './folder.js'

/** A new git repository that holds the work tree's files as they are, committed or not. */
export async function commitWorkTree(name: string): Promise<Folder> {
  const repo = new Folder(name)
  await repo.run('git init --quiet --initial-branch=main')
  await repo.run(`git --work-tree="${repoRoot}" add --all`)
  await repo.run(
    'git -c user.name=Test -c user.email=test@example.com commit --quiet --no-gpg-sign --message=Test',
  )
  await repo.run('git reset --quiet --hard')
  return repo
}
