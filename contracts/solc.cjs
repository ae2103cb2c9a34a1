#!/usr/bin/env node
// Presents npm's build of solc as the executable that forge expects, so no compiler is downloaded.
const { readFileSync } = require('node:fs')
const compiler = require('solc')

const wantsVersion = process.argv.includes('--version')
const release = compiler.version().split('.Emscripten')[0]
process.stdout.write(
  wantsVersion ? `solc\nVersion: ${release}.Linux.g++\n` : compiler.compile(readFileSync(0, 'utf8')),
)
