// Importing it would read every export, and from Node 22 some of those load all of fetch.
export const { maxHeaderSize, METHODS, ServerResponse, STATUS_CODES } =
  process.getBuiltinModule('node:http')
