import { join } from 'node:path'
import { tempFolder } from './conduit.js'
import { apiSuites } from './suites/index.js'

const file = join(tempFolder(), 'database.sqlite')

apiSuites(() => ({ DATABASE_URL: `sqlite:${file}` }))
