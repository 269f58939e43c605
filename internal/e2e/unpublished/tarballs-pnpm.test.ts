import { tarballScenario } from '../src/tarball-scenario.js'

tarballScenario({ manager: 'pnpm', add: 'pnpm add', refresh: 'pnpm update' })
