// Shows that the invariants and proofs can fail: breaks one contract at a time, in a copy, and expects both to notice.
// Usage, from the root and with forge and halmos on PATH: node contracts/test/mutate.mjs [part of a mutation's name]
import { spawnSync } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import solc from 'solc'

const mutations = [
  {
    name: 'an emergency address pays anyone',
    contract: 'extensions/Withdrawals',
    edit: ['WithdrawalRules', 'to != Acting.actor()', 'false'],
    invariant: 'NoFundsLeaveWithoutAuthority',
    proof: 'WithdrawalsGoOnlyWhereTheTableSays',
  },
  {
    name: 'a Browser key changes any key',
    contract: 'extensions/KeyChanges',
    edit: ['KeyRules', ': Action.ChangeOwnerKeys', ': Action.RemoveBrowserKey'],
    invariant: 'NoKeyChangesWithoutAuthority',
    proof: 'NoLoneKeyReplacesTheOwner',
  },
  {
    name: "every key spends the Owner's lane 0",
    contract: 'account/Account',
    edit: ['Account', 'authority == Authority.Owner && operation.lane() == 0', 'operation.lane() == 0'],
    invariant: 'NoWeakerKeyBlocksAStronger',
    proof: 'NoWeakerKeySpendsTheOwnersNonce',
  },
  {
    name: 'a change leaves the version as it was',
    contract: 'extensions/KeyChanges',
    edit: ['KeyChanges', '++State.core().keysVersion', 'State.core().keysVersion |= 1'],
    invariant: 'NoKeyChangesWithoutAuthority',
    proof: 'AChangeAppliesOnceOnAnyChainToOneAccount',
  },
  {
    name: 'a spent sequence number works again',
    contract: 'account/Account',
    edit: ['Account', 'operation.sequence() != expected', 'operation.sequence() > expected'],
    invariant: 'NoSignatureWorksTwiceOrElsewhere',
    proof: 'AnOperationRunsOnceAndOnlyAsSigned',
  },
  {
    name: "the withdrawal fee's cap is $51",
    contract: 'extensions/Withdrawals',
    edit: ['FeeCaps', '50e18', '51e18'],
    invariant: 'FeesStayWithinTheirCaps',
    proof: 'NoFeePassesTheCapOrTheSignedLimit',
  },
  {
    name: 'a pool that cannot receive fails the withdrawal',
    contract: 'extensions/Withdrawals',
    edit: [
      'WithdrawalRules',
      'SafeERC20.trySafeTransfer(IERC20(settings.bridging.usdc), ',
      'IERC20(settings.bridging.usdc).transfer(',
    ],
    invariant: 'AllBut50DollarsCanLeave',
    proof: 'AllBut50DollarsLeaveWhateverTheBeaconDoes',
  },
  {
    name: 'a deposit is bridged to the Operations key',
    contract: 'extensions/Bridging',
    edit: ['Bridging', 'uint160(address(this))', 'uint160(Acting.actor())'],
    invariant: 'NoFundsLeaveWithoutAuthority',
    proof: 'ADepositGoesOnlyToTheAccountForAtMost20Bps',
  },
  {
    name: "the trading fees' cap is 51 bps",
    contract: 'extensions/Trading',
    edit: ['FeeCaps', 'TRADING_BPS = 50', 'TRADING_BPS = 51'],
    invariant: 'FeesStayWithinTheirCaps',
  },
  {
    name: 'a spend limit holds for each call alone',
    contract: 'extensions/Delegation',
    edit: ['SpendLimits', 'toUint128(spent + amount)', 'toUint128(spent)'],
    invariant: 'NoFundsLeaveWithoutAuthority',
    proof: 'ADelegatedKeySpendsNoMoreThanItsLimit',
  },
  {
    name: 'a revoked grant still works',
    contract: 'extensions/Delegation',
    edit: ['Grant', 'State.stored().grants[id][0].revoked', 'false'],
    invariant: 'NoFundsLeaveWithoutAuthority',
    proof: 'ADelegatedOperationRunsOnceAndNotAfterItsGrantEnds',
  },
  {
    name: 'a resting order is triggered twice',
    contract: 'extensions/RestingOrders',
    edit: ['RestingOrders', 'stored.closedOrders[id] = true', 'stored.closedOrders[id] = false'],
    invariant: 'NoFundsLeaveWithoutAuthority',
  },
]

function compile(contract, [file, before, after]) {
  let edited = false
  const read = (path) => {
    const text = readFileSync(path.startsWith('@') ? `node_modules/${path}` : path, 'utf8')
    if (!path.endsWith(`/${file}.sol`) || !text.includes(before)) return text
    edited = true
    return text.replace(before, after)
  }
  const [path, name] = [`contracts/${contract}.sol`, contract.split('/')[1]]
  const input = {
    language: 'Solidity',
    sources: { [path]: { content: read(path) } },
    settings: {
      viaIR: true,
      optimizer: { enabled: true },
      outputSelection: { [path]: { [name]: ['evm.bytecode.object'] } },
    },
  }
  const output = JSON.parse(
    solc.compile(JSON.stringify(input), { import: (path) => ({ contents: read(path) }) }),
  )
  if (!edited || !output.contracts) throw new Error(`cannot change "${before}" in ${file}.sol`)
  return JSON.stringify({ bytecode: `0x${output.contracts[path][name].evm.bytecode.object}` })
}

/** A failure of the set-up or of the tool is not the named test's own. */
function expectFailure(copy, program, options, ownFailure) {
  const env = { PATH: process.env.PATH, FOUNDRY_PROFILE: 'test', FOUNDRY_INVARIANT_SHRINK_RUN_LIMIT: '0' }
  const { stdout, error } = spawnSync(program, options, { cwd: copy, env, encoding: 'utf8' })
  if (error) throw error
  rmSync(join(copy, 'target/forge/failures'), { recursive: true, force: true })
  const failed = ownFailure.test(stdout)
  console.log(`  ${failed ? 'caught' : 'MISSED'} by ${options.at(-1)}`)
  if (!failed) process.exitCode = 1
}

const copy = mkdtempSync(join(tmpdir(), 'holdfast-mutant-'))
const isNeeded = (path) => !path.endsWith('.t.sol') || /invariants|symbolic/.test(path)
for (const path of ['contracts', 'foundry.toml'])
  cpSync(path, join(copy, path), { recursive: true, filter: isNeeded })
symlinkSync(resolve('node_modules'), join(copy, 'node_modules'))

for (const { name, contract, edit, invariant, proof } of mutations) {
  if (!name.includes(process.argv[2] ?? '')) continue
  console.log(name)
  const artifact = `contracts/artifacts/${contract.split('/')[1]}.json`
  writeFileSync(join(copy, artifact), compile(contract, edit))
  expectFailure(copy, 'forge', ['test', '--match-test', invariant], /\[FAIL[\s\S]* invariant_/)
  if (proof)
    expectFailure(
      copy,
      'halmos',
      ['--config', 'contracts/test/halmos.toml', '--early-exit', '--match-test', proof],
      /\[FAIL\]/,
    )
  cpSync(artifact, join(copy, artifact))
}
rmSync(copy, { recursive: true })
