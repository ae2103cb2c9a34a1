#!/usr/bin/env node
// solc for Slither, which reads only syntax trees but insists on bytecode fields. Leaving them empty saves minutes.
const { execFileSync } = require('node:child_process')
const { readFileSync } = require('node:fs')

const solc = (input) =>
  execFileSync(`${__dirname}/../solc.cjs`, process.argv.slice(2), { input, maxBuffer: 2 ** 30 })

if (process.argv.includes('--version')) {
  process.stdout.write(solc(''))
} else {
  const input = JSON.parse(readFileSync(0, 'utf8'))
  input.settings.outputSelection = { '*': { '': ['ast'], '*': ['abi'] } }
  const output = JSON.parse(solc(JSON.stringify(input)))
  const empty = { object: '', sourceMap: '' }
  for (const contract of Object.values(output.contracts ?? {}).flatMap(Object.values)) {
    contract.evm = { bytecode: empty, deployedBytecode: empty }
  }
  process.stdout.write(JSON.stringify(output))
}
