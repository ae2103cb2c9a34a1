import assert from 'node:assert/strict'
import { test } from 'node:test'
import { type Address, concat, encodeFunctionData, getAddress, type Hex, pad, parseAbi, zeroHash } from 'viem'
import { beaconAbi } from '../src/generated/contracts.ts'
import * as sdk from '../src/index.ts'
import { dollars, holder, useStack } from './support/accounts.ts'
import { bytecodeOf, offerUpgrade } from './support/council.ts'
import { council, eventually, newWallet } from './support/dev.ts'

const { stack, openAccount, executed } = useStack()
const abi = beaconAbi

function implementationOf(address: Address): Promise<Address> {
  const abi = parseAbi(['function PROXY_getImplementation() view returns (address)'])
  return stack.dev.l2.node.readContract({ address, abi, functionName: 'PROXY_getImplementation' })
}

function setBeacon(data: Hex) {
  return stack.dev.l2.transact(council, { to: stack.client.config.contracts.beacon, data })
}

test('the first operation moves to the latest implementation only if its address and code hash are known', async () => {
  const { dev, client } = stack
  const { startup } = client.config.contracts
  const latest = await offerUpgrade(dev.l2, client.config.contracts)
  await eventually(async () =>
    assert.ok((await sdk.getChainState(client, dev.l2)).beacon.latestImplementation),
  )

  const cases: [sdk.Implementation[], Address][] = [
    [[], startup],
    [[{ ...latest, codeHash: zeroHash }], startup],
    [[{ ...latest, address: startup }], startup],
    [[latest], latest.address],
  ]
  for (const [knownImplementations, expected] of cases) {
    const owner = holder()
    const at = await openAccount([sdk.toKey('sudo', owner)])
    await executed(
      sdk.send(
        { ...client, knownImplementations },
        { ...at, signers: [owner], to: owner.id, amount: dollars },
      ),
    )
    assert.equal(await implementationOf(at.account), getAddress(expected))
  }
})

test("an account takes the council's three offers only under its own signature, and nothing else", async () => {
  const { dev, client } = stack
  const [owner, rescue] = [holder(), holder()]
  const at = {
    ...(await openAccount([sdk.toKey('sudo', owner), sdk.toKey('rescue', rescue)])),
    signers: [owner],
  }
  const latest = await offerUpgrade(dev.l2, client.config.contracts)
  const created = await dev.l2.transact(council, {
    data: concat([bytecodeOf('Beacon'), pad(council.address)]),
  })
  const beacon = getAddress(created.contractAddress as Address)
  await setBeacon(encodeFunctionData({ abi, functionName: 'setLatestConfigBeacon', args: [beacon] }))
  await setBeacon(encodeFunctionData({ abi, functionName: 'setBridgeSettings', args: [at.token, beacon, 9] }))

  const offers = await eventually(async () => {
    const offered = await sdk.getOffers(client, at)
    assert.deepEqual(
      offered.map(({ type }) => type),
      ['upgrade', 'beacon', 'bridgeSettings'],
    )
    return offered
  })
  const unnamed = { type: 'upgrade', implementation: newWallet().address } as const
  await assert.rejects(sdk.acceptOffer(client, { ...at, offer: unnamed }), { code: 'not_offered' })
  // The new beacon comes last, since it offers nothing itself.
  for (const offer of offers.toSorted((a, b) => Number(a.type === 'beacon') - Number(b.type === 'beacon'))) {
    await assert.rejects(sdk.acceptOffer(client, { ...at, offer, signers: [rescue], authority: 'rescue' }), {
      code: 'not_permitted',
    })
    await executed(sdk.acceptOffer(client, { ...at, offer }))
  }

  const settings = await dev.l2.node.readContract({
    address: at.account,
    abi: sdk.accountAbi,
    functionName: 'settings',
  })
  assert.deepEqual(
    [settings.beacon, settings.bridging.bridge, settings.bridging.destinationDomain],
    [beacon, beacon, 9],
  )
  assert.equal(await implementationOf(at.account), getAddress(latest.address))
  await eventually(async () => assert.deepEqual(await sdk.getOffers(client, at), []))
})
