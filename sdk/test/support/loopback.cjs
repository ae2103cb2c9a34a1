// For `node -r`. Alto listens on all addresses and cannot be told otherwise. This keeps it on loopback,
// and prints the port, so that it can be started with `--port 0`.
const { Server } = require('node:net')

const { listen } = Server.prototype
Server.prototype.listen = function ({ port }, ...rest) {
  this.once('listening', () => console.log(`listening on http://127.0.0.1:${this.address().port}`))
  return listen.call(this, { port, host: '127.0.0.1' }, ...rest)
}
