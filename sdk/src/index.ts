// All that the package exports. A released name stays, so each is listed.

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
export {
  type BridgeQuote,
  type BridgeTransfer,
  type Forwarding,
  getBridgeTransfers,
  getForwarding,
  quoteBridgeWithdrawal,
  waitForBridgeTransfer,
  withdrawAcrossBridge,
} from './actions/bridge.ts'
export {
  type DirectCallsParameters,
  type ForwardParameters,
  prepareDeployment,
  prepareDirectCalls,
  prepareForwardRequest,
  prepareKeyUpdate,
  type Transaction,
} from './actions/direct.ts'
export { getActivity, getNotifications } from './actions/history.ts'
export {
  activateProposal,
  changeKeys,
  type KeyUpdateParameters,
  proposeKeys,
  type RepairParameters,
  rejectProposal,
  repairChain,
  signKeyChange,
  submitKeyUpdate,
} from './actions/keys.ts'
export type { OperationState } from './actions/live.ts'
export {
  getMarkets,
  getPrices,
  getTradingAccount,
  getTradingHistory,
  type Market,
  type OrderQuote,
  type Position,
  type PricePoint,
  quoteOrder,
  type TradingAccount,
  type TradingEvent,
  waitForOrder,
} from './actions/markets.ts'
export { type MessageParameters, signMessage, signTypedData } from './actions/messages.ts'
export { acceptOffer, getOffers } from './actions/offers.ts'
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
export { quoteWithdrawal, recoverFunds, send, type WithdrawalQuote, withdraw } from './actions/payments.ts'
export type { Timing } from './actions/polling.ts'
export { quoteRelayFee, type RelayFee, sendPaidCalls } from './actions/relayFees.ts'
export {
  finishSignIn,
  finishSignUp,
  getSession,
  type PreparedSignUp,
  prepareSignIn,
  prepareSignUp,
  registerPasskey,
  type Session,
  type SignUpParameters,
  showPasskey,
  signIn,
  signOut,
  signUp,
} from './actions/session.ts'
export {
  closePosition,
  commitOrder,
  depositMargin,
  limitInactiveKeys,
  payDebt,
  withdrawMargin,
} from './actions/trading.ts'
export {
  type Client,
  type ClientOptions,
  createClient,
  type Implementation,
  onChain,
  reply,
} from './client.ts'
export {
  type AskCode,
  type CosignedSignUpParameters,
  type CosignedWallet,
  changeCodeEmail,
  confirmCosignature,
  coSigner,
  createAccessToken,
  signInWithCoSigner,
  signUpWithCoSigner,
} from './cosigned.ts'
export { createApiKey, parseApiKey } from './delegation/apiKey.ts'
export {
  createSessionKey,
  type DelegatedKeyInfo,
  type GrantParameters,
  type GrantPermissions,
  getDelegatedKey,
  getDelegatedKeys,
  getGrantId,
  grantKey,
  invalidateNonces,
  revokeAllDelegatedKeys,
  revokeDelegatedKey,
  spendPermissions,
  submitGrant,
} from './delegation/grants.ts'
export { actAs, type DelegatedKey, getNextNonce } from './delegation/key.ts'
export {
  cancelOrders,
  cancelOrdersOnChain,
  getOrder,
  getOrders,
  type OrderInfo,
  type OrderParameters,
  placeOrder,
  type SignedOrder,
  signOrder,
  submitOrder,
} from './delegation/orders.ts'
export {
  type HoldfastAccount,
  type HoldfastAccountParameters,
  toHoldfastAccount,
} from './erc4337/smartAccount.ts'
export { type ErrorCode, HoldfastError, hasCode, ignoreTransient, leavesOutcomeUnknown } from './errors.ts'
export { accountAbi } from './generated/contracts.ts'
export { createKit, parseKit, type RecoveryKit, serializeKit } from './kit.ts'
export { changeFactors, type FactorChange, getSecurity, type Security } from './mfa/factors.ts'
export type { FactorKind, FactorPrompt, FactorRequest, FlowParameters } from './mfa/flow.ts'
export {
  finishMfaSession,
  type MfaSignUpParameters,
  type PreparedMfaSession,
  prepareMfaSignIn,
  prepareMfaSignUp,
  signInWithMfa,
  signUpWithMfa,
} from './mfa/session.ts'
export { findDeviceProposal, mfaSigner, proposeDevice } from './mfa/signers.ts'
export { parseAddress, parseAmount } from './parse.ts'
export { type AccountOrigin, type Deployment, getAccountAddress } from './protocol/address.ts'
export { type BridgeWithdrawal, type Speed, withdrawAcrossBridgeCall } from './protocol/bridge.ts'
export {
  acceptOfferCall,
  ether,
  type Offer,
  type Payment,
  recoverFundsCall,
  transferCall,
  type Withdrawal,
  withdrawCall,
} from './protocol/calls.ts'
export {
  cancelRestingOrdersCall,
  type Grant,
  type GrantedFunction,
  getGrantExpiry,
  invalidateNoncesCall,
  type OrderKind,
  type OrderScope,
  type RestingOrder,
  revokeDelegatedKeyCall,
  type SpendLimit,
} from './protocol/delegation.ts'
export {
  diffKeyImages,
  editKeyImage,
  getP256KeyId,
  hashKeyImage,
  type Key,
  type KeyDifference,
  type KeyEdit,
  type KeyImage,
  type KeyKind,
  keysOf,
  type Role,
  toKey,
  toKeyImage,
} from './protocol/keys.ts'
export { type KeyHistory, type KeyUpdate, replayKeyUpdates } from './protocol/keyUpdate.ts'
export { getDigest, type Message, toTypedData, toTypedDataJson } from './protocol/message.ts'
export type { Authority, Call, Operation } from './protocol/operation.ts'
export { getMissingWeight, type Proof, packSignature } from './protocol/signature.ts'
export {
  parseSolanaAddress,
  type SolanaAddress,
  type SolanaOperation,
  type SolanaSite,
  solMint,
  toSolanaKey,
} from './protocol/solana.ts'
export {
  closePositionCall,
  commitOrderCall,
  depositMarginCall,
  getAcceptablePrice,
  limitInactiveKeysCall,
  marketDecimals,
  type Order,
  payDebtCall,
  withdrawMarginCall,
} from './protocol/trading.ts'
export type { UserOperation } from './protocol/userOperation.ts'
export { announceProvider, type ProviderInfo } from './provider/announce.ts'
export { ProviderError } from './provider/errors.ts'
export { createProvider } from './provider/provider.ts'
export { type Approvals, withApprovals } from './provider/signerWindow.ts'
export type { ProviderOptions } from './provider/wallet.ts'
export type { Config, Schemas } from './schemas.ts'
export {
  type Assertion,
  type Authenticator,
  browserAuthenticator,
  type NewPasskey,
} from './signers/authenticator.ts'
export { type P256Signer, p256Signer } from './signers/p256.ts'
export { type Passkey, passkeySigner } from './signers/passkey.ts'
export { collectSignature, type KeySigner, type Signer, type SignRequest } from './signers/signer.ts'
export { callerSigner, contractSigner, walletSigner } from './signers/wallet.ts'
export { getVaultAddresses, type VaultOrigin } from './solana/addresses.ts'
export { checkSolanaSite } from './solana/node.ts'
export { type SolanaWallet, solanaSigner } from './solana/signer.ts'
export {
  getSolanaActivity,
  getSolanaVault,
  recoverFromSolana,
  repairSolanaVault,
  type SignedSolanaOperation,
  type SolanaBalance,
  type SolanaParameters,
  type SolanaVault,
  setSolanaRecoveryAddress,
  signSolanaOperation,
  submitSolanaOperation,
  waitForSolanaOperation,
  withdrawFromSolana,
} from './solana/vault.ts'
