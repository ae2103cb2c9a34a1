// Serves the stand-in cluster on a free loopback port, and prints its URL. The argument is its genesis, as JSON.

import { createServer } from 'node:http'
import { createRequire } from 'node:module'
import { text } from 'node:stream/consumers'
import { Ledger } from './ledger.mjs'
import { methods } from './methods.mjs'
import { RpcError } from './wire.mjs'

const genesis = JSON.parse(process.argv[2])
const ledger = new Ledger(createRequire(import.meta.url)(genesis.addon), genesis)
const known = new Map(Object.entries(methods(ledger, genesis)))

function answer(request) {
  const reply = { jsonrpc: '2.0', id: request?.id ?? null }
  try {
    const method = known.get(request?.method)
    if (!method) throw new RpcError(-32601, 'Method not found')
    ledger.tick()
    return { ...reply, result: method(...(request.params ?? []).map((param) => param ?? undefined)) }
  } catch (error) {
    const code = error instanceof RpcError ? error.code : -32602
    return { ...reply, error: { code, message: error.message, data: error.data } }
  }
}

const server = createServer(async (request, response) => {
  const reply = await text(request)
    .then((body) => JSON.parse(body))
    .then((body) => (Array.isArray(body) ? body.map(answer) : answer(body)))
    .catch(() => ({ jsonrpc: '2.0', id: null, error: { code: -32700, message: 'Parse error' } }))
  response.setHeader('content-type', 'application/json').end(JSON.stringify(reply))
})
// A client may pick an idle connection just as the server closes it.
server.keepAliveTimeout = 0
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`))
