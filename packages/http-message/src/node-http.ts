// Importing it would read every export, and from Node 22 some of those load all of fetch.
export const { STATUS_CODES, validateHeaderName, validateHeaderValue } =
  process.getBuiltinModule('node:http')
