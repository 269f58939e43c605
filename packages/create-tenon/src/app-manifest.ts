import type { Component } from './components.js'
import { INDIRECT, vendored } from './tarballs.js'
import {
  readManifest,
  SCOPE,
  templateFolder,
  tenonVersion,
  type Manifest,
  type Ranges,
} from './template.js'

/** The template's package.json, with the components, and with Tenon's packages at this release. */
export function appManifest(
  name: string,
  components: readonly Component[],
  fromTarballs: boolean,
): Manifest {
  const manifest = { ...readManifest(templateFolder), name }
  const added = [
    ...components.map((component) => component.name),
    ...(fromTarballs ? INDIRECT : []),
  ]
  for (const one of added) manifest.dependencies[SCOPE + one] = ''
  for (const { libraries } of components) Object.assign(manifest.dependencies, libraries)

  const release = (one: string): string =>
    fromTarballs ? `file:${vendored(one.slice(SCOPE.length))}` : `^${tenonVersion}`
  const released = (ranges: Ranges): Ranges =>
    Object.fromEntries(
      Object.keys(ranges)
        .toSorted()
        .map((one) => [one, one.startsWith(SCOPE) ? release(one) : ranges[one]!]),
    )
  return {
    ...manifest,
    dependencies: released(manifest.dependencies),
    devDependencies: released(manifest.devDependencies),
  }
}
