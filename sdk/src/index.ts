export {
  type Account,
  type Balance,
  getAccount,
  getBalances,
  getChainState,
  getDeposit,
  isGenuineProposal,
  type Proposal,
  registerAccount,
} from './actions/account.ts'
export * from './actions/bridge.ts'
export * from './actions/direct.ts'
export * from './actions/keys.ts'
export * from './actions/markets.ts'
export * from './actions/messages.ts'
export * from './actions/offers.ts'
export {
  type CallsParameters,
  getOperation,
  type OperationParameters,
  type SignedOperation,
  sendCalls,
  signCalls,
  signOperation,
  submitOperation,
  waitForOperation,
} from './actions/operation.ts'
export * from './actions/payments.ts'
export * from './actions/relayFees.ts'
export * from './actions/session.ts'
export * from './actions/trading.ts'
export * from './client.ts'
export * from './cosigned.ts'
export * from './delegation/apiKey.ts'
export * from './delegation/grants.ts'
export { actAs, type DelegatedKey, nextNonce } from './delegation/key.ts'
export * from './delegation/orders.ts'
export * from './erc4337/smartAccount.ts'
export * from './errors.ts'
export * from './generated/contracts.ts'
export * from './kit.ts'
export * from './mfa/factors.ts'
export type { FactorKind, FactorPrompt, FactorRequest, FlowParameters } from './mfa/flow.ts'
export * from './mfa/session.ts'
export * from './mfa/signers.ts'
export * from './parse.ts'
export * from './protocol/address.ts'
export * from './protocol/bridge.ts'
export * from './protocol/calls.ts'
export * from './protocol/delegation.ts'
export * from './protocol/keys.ts'
export * from './protocol/keyUpdate.ts'
export * from './protocol/message.ts'
export * from './protocol/operation.ts'
export * from './protocol/signature.ts'
export * from './protocol/trading.ts'
export * from './protocol/typedData.ts'
export * from './protocol/userOperation.ts'
export * from './provider/announce.ts'
export { ProviderError } from './provider/errors.ts'
export * from './provider/provider.ts'
export * from './provider/signerWindow.ts'
export type { ProviderOptions } from './provider/wallet.ts'
export {
  type Assertion,
  type Authenticator,
  browserAuthenticator,
  type NewPasskey,
} from './signers/authenticator.ts'
export { type P256Signer, p256Signer } from './signers/p256.ts'
export * from './signers/passkey.ts'
export * from './signers/signer.ts'
export * from './signers/wallet.ts'
export { getVaultAddresses, hasPrivateKey } from './solana/addresses.ts'
export * from './solana/node.ts'
export {
  parseSolanaAddress,
  type SolanaAddress,
  type SolanaOperation,
  type SolanaSite,
  solMint,
  toApprovalText,
  toSolanaKey,
} from './solana/operation.ts'
export * from './solana/signer.ts'
export * from './solana/vault.ts'
