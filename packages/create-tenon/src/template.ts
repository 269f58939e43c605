import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { COMPONENTS, SCOPE, select, type Component } from './installer/components.js'
import { listedPackages } from './installer/edit-project.js'
import { ProjectFiles } from './installer/project-files.js'

export const packageRoot: string = fileURLToPath(new URL('..', import.meta.url))
export const templateFolder: string = join(packageRoot, 'template')

/** All of Tenon's packages share one version. */
export const tenonVersion: string = new ProjectFiles(packageRoot).manifest().version!

const listed = Object.keys(listedPackages(new ProjectFiles(templateFolder)))

/** The packages that every app has, as its own dependencies or as theirs. */
export const includedComponents: readonly Component[] = select(
  listed.filter((name) => name.startsWith(SCOPE)),
  { listed, variables: {}, vendored: true },
).components

export const optionalComponents: readonly Component[] = COMPONENTS.filter(
  (one) => !includedComponents.includes(one),
)
