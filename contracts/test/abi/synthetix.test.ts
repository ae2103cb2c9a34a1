// Holds our interfaces and stand-ins against the ABI that Synthetix published for Base.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { test } from 'node:test'

type Parameter = { name: string; type: string; indexed?: boolean; components?: Parameter[] }
type Item = {
  type: string
  name?: string
  inputs?: Parameter[]
  outputs?: Parameter[]
  stateMutability?: string
}
type Compiler = { compile(input: string): string }

const require = createRequire(import.meta.url)
const DEVNET_ONLY = /^[dD]ev[A-Z]/
const OPENZEPPELIN_ERROR = /^(SafeCast|SafeERC20)/

function published(name: string): Item[] {
  return require(`@synthetixio/v3-contracts/8453-andromeda/${name}.json`)
}

function standIn(name: string): Item[] {
  const { abi }: { abi: Item[] } = require(`../../artifacts/devnet/${name}.json`)
  return abi.filter(({ name }) => name && !DEVNET_ONLY.test(name) && !OPENZEPPELIN_ERROR.test(name))
}

/** An interface has no artifact, so it is compiled here. */
function ourInterface(name: string): Item[] {
  const compiler: Compiler = require('solc')
  const content = readFileSync(new URL(`../../interfaces/${name}.sol`, import.meta.url), 'utf8')
  const settings = { outputSelection: { '*': { '*': ['abi'] } } }
  const output = compiler.compile(
    JSON.stringify({ language: 'Solidity', sources: { file: { content } }, settings }),
  )
  return JSON.parse(output).contracts.file[name].abi
}

/** Struct fields keep their names, since two of one type could be swapped. So do the fields of events and errors. */
function spell(parameters: Parameter[], named: boolean): string {
  const spelled = parameters.map(({ name, type, indexed, components }) => {
    const shape = components ? type.replace('tuple', spell(components, true)) : type
    return [shape, indexed && 'indexed', named && name].filter(Boolean).join(' ')
  })
  return `(${spelled.join(', ')})`
}

function signature({ type, name, inputs = [], outputs = [], stateMutability }: Item): string {
  if (type !== 'function') return `${type} ${name}${spell(inputs, true)}`
  return `function ${name}${spell(inputs, false)} ${stateMutability} returns ${spell(outputs, false)}`
}

function assertWithin(ours: Item[], theirs: Item[]): void {
  assert.notEqual(ours.length, 0)
  const known = new Set(theirs.map(signature))
  assert.deepEqual(
    ours.map(signature).filter((item) => !known.has(item)),
    [],
  )
}

const markets = [
  { ours: 'IPerpsMarket', devnet: 'PerpsMarket', theirs: 'PerpsMarketProxy' },
  { ours: 'ISpotMarket', devnet: 'SpotMarket', theirs: 'SpotMarketProxy' },
]

for (const { ours, devnet, theirs } of markets) {
  test(`${ours} calls only what ${theirs} and its stand-in answer`, () => {
    const called = ourInterface(ours)
    assertWithin(called, published(theirs))
    assertWithin(called, standIn(devnet))
  })

  test(`every function, event and error of the ${devnet} stand-in is the real one`, () => {
    // A market also passes on the errors of Synthetix's core.
    assertWithin(standIn(devnet), [...published(theirs), ...published('AllErrors')])
  })
}

test('the price feed stand-in answers as the Pyth wrapper does', () => {
  assertWithin(standIn('PriceFeed'), published('PythERC7412Wrapper'))
})
