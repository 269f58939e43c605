import { delimiter, dirname } from 'node:path'
import { inject } from 'vitest'
import { tarballScenario } from '../src/tarball-scenario.js'
import { tool } from '../src/tools.js'

// With the npm that Node 20 comes with. The other tests use the machine's.
tarballScenario({
  manager: 'npm',
  add: 'npm install',
  refresh: 'npm update',
  env: { PATH: dirname(tool('npm')) + delimiter + inject('userEnv').PATH },
})
