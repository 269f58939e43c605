// Verdaccio's own command says that it listens only in its log, which goes to a file here.
const { readFileSync } = require('node:fs')
const { runServer } = require('verdaccio')

const [file, port] = process.argv.slice(2)
const config = { ...JSON.parse(readFileSync(file, 'utf8')), self_path: process.cwd() }

void runServer(config).then((server) => {
  // Clients keep their connections while they unpack, and a reset would cost them a retry's wait.
  server.keepAliveTimeout = 0
  server.listen(Number(port), '127.0.0.1', () => console.log('listening'))
})
