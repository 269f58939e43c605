// Copies the few files of Swagger UI that /docs needs. As a dependency it would bring 10 MB and an
// install script that reports to its makers.
import { cpSync } from 'node:fs'

for (const file of [
  'swagger-ui-bundle.js',
  'swagger-ui-bundle.js.LICENSE.txt',
  'swagger-ui.css',
  'LICENSE',
  'NOTICE',
])
  cpSync(`node_modules/swagger-ui-dist/${file}`, `dist/ui/${file}`)
