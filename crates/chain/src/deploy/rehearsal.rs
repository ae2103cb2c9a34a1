//! Works out every transaction that a chain still needs, and refuses before the first if one would fail.

use alloy::network::TransactionBuilder;
use alloy::primitives::{Address, B256, Bytes, TxKind, U256, hex};
use alloy::rpc::types::TransactionRequest;
use alloy::rpc::types::state::{AccountOverride, StateOverride};
use holdfast_protocol::cctp::TokenMessenger;
use holdfast_protocol::deployment::{CREATE2_DEPLOYER, ChainSettings, ReservedNonce, Step};

use super::code::as_if_created;
use super::{Code, DeployError, Deployer, Duty, Result, compare_code, duties};
use crate::{Block, ErrorClass};

/// A role's call cannot be estimated before its contract exists. The dearest takes about half of this.
const DUTY_GAS: u64 = 120_000;
const TRANSFER_GAS: u64 = 30_000;
/// More than this many unused nonces is more likely a typing mistake than a wish.
const MAX_SKIPPED_NONCES: u64 = 100;
/// Init code: a TSTORE, then it returns the address of an empty contract that it makes by CREATE2.
const PROBE: [u8; 14] = hex!("5f5f5d5f5f5f5ff55f5260205ff3");
/// Nobody has its key, so its nonce is zero.
const PROBER: Address = Address::repeat_byte(0x77);

#[derive(Debug, Clone)]
pub struct Transaction {
    pub description: String,
    pub from: Address,
    pub(super) nonce: u64,
    pub(super) to: TxKind,
    pub(super) data: Bytes,
    pub(super) gas: u64,
    pub(super) creates: Option<Address>,
}

impl Transaction {
    pub(super) fn request(&self) -> TransactionRequest {
        TransactionRequest::default().with_from(self.from).with_kind(self.to).with_input(self.data.clone())
    }
}

#[derive(Debug, Default)]
pub struct Rehearsal {
    pub transactions: Vec<Transaction>,
    /// What is left afterwards, for keys that are not at hand.
    pub remaining: Vec<Duty>,
}

impl Deployer<'_> {
    /// Sends nothing.
    pub async fn rehearse(&self) -> Result<Rehearsal> {
        let (head, id) = (self.node.head().await?, self.node.chain_id());
        let chain = self.settings.chains.iter().find(|chain| chain.chain_id == id);
        self.check_machine().await?;
        self.check_outside_contracts(chain.ok_or(DeployError::UnknownChain(id))?).await?;
        self.wait_for_pending().await?;

        let steps = self.settings.plan().steps;
        let mut transactions = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            match compare_code(self.node, &steps, step).await? {
                Code::Release(_) => {}
                Code::Other => return Err(DeployError::OtherCode { name: step.name, address: step.address }),
                Code::Missing => {
                    let state = as_if_created(&steps[..index]);
                    match step.reserved {
                        Some(nonce) => self.add_reserved(&mut transactions, step, nonce, state).await?,
                        None => self.add_create2(&mut transactions, step, state).await?,
                    }
                }
            }
        }

        let mut remaining = duties(self.node, self.settings, self.roles).await?;
        // Each may need those before it.
        let ours = remaining.iter().take_while(|it| !it.replaces_a_key && self.key(it.from).is_ok()).count();
        for Duty { description, from, to, data, .. } in remaining.drain(..ours) {
            let (nonce, to) = (self.next_nonce(&transactions, from).await?, TxKind::Call(to));
            transactions.push(Transaction {
                description,
                from,
                nonce,
                to,
                data,
                gas: DUTY_GAS,
                creates: None,
            });
        }
        self.check_ether(&transactions, &head).await?;
        Ok(Rehearsal { transactions, remaining })
    }

    /// Accounts come from CREATE2 in either mode, and need transient storage.
    async fn check_machine(&self) -> Result<()> {
        let request = TransactionRequest::default().with_from(PROBER).with_deploy_code(PROBE);
        let expected = PROBER.create(0).create2_from_code(B256::ZERO, b"").into_word();
        match self.node.call_if(request, StateOverride::default()).await {
            Ok(found) if found[..] == expected[..] => Ok(()),
            Err(error) if !matches!(error.class, ErrorClass::Reverted | ErrorClass::Unknown) => {
                Err(error.into())
            }
            _ => Err(DeployError::OtherMachine),
        }
    }

    /// They go into the start-up implementation for good.
    async fn check_outside_contracts(&self, chain: &ChainSettings) -> Result<()> {
        let mut contracts = vec![("USDC", chain.usdc)];
        contracts.extend((!chain.bridge.is_zero()).then_some(("the bridge", chain.bridge)));
        if let Some(venue) = &chain.venue {
            contracts.extend([
                ("the perps market", venue.perps),
                ("the spot market", venue.spot),
                ("snxUSD", venue.usd),
            ]);
        }
        for (name, address) in contracts {
            if !self.node.has_code(address).await? {
                return Err(DeployError::MissingContract { name, address });
            }
        }
        let domain = chain.destination_domain;
        let remote = TokenMessenger::remoteTokenMessengersCall { domain };
        if !chain.bridge.is_zero() && self.node.read(chain.bridge, remote).await?.is_zero() {
            return Err(DeployError::NoRoute(domain));
        }
        Ok(())
    }

    async fn add_create2(
        &self,
        list: &mut Vec<Transaction>,
        step: &Step,
        state: StateOverride,
    ) -> Result<()> {
        if !self.node.has_code(CREATE2_DEPLOYER).await? {
            return Err(DeployError::NoDeployer);
        }
        let from = self.keys.first().ok_or(DeployError::NoPayer)?.address();
        let nonce = self.next_nonce(list, from).await?;
        let creation = creation(step, from, nonce, TxKind::Call(CREATE2_DEPLOYER), step.calldata());
        let creation = self.estimated(creation, state.clone()).await?;
        // The deployer returns the new address.
        let found = self.node.call_if(creation.request(), state).await?;
        if found[..] != step.address[..] {
            return Err(DeployError::OtherDeployer { name: step.name, expected: step.address });
        }
        list.push(creation);
        Ok(())
    }

    async fn add_reserved(
        &self,
        list: &mut Vec<Transaction>,
        step: &Step,
        ReservedNonce { deployer, nonce }: ReservedNonce,
        mut state: StateOverride,
    ) -> Result<()> {
        self.key(deployer)?;
        let current = self.next_nonce(list, deployer).await?;
        if current > nonce {
            return Err(DeployError::NonceSpent { name: step.name, address: step.address, deployer, nonce });
        }
        if nonce - current > MAX_SKIPPED_NONCES {
            return Err(DeployError::NonceTooFar { deployer, current, nonce });
        }
        list.extend((current..nonce).map(|unused| Transaction {
            description: format!("Skip nonce {unused}"),
            from: deployer,
            nonce: unused,
            to: TxKind::Call(deployer),
            data: Bytes::new(),
            gas: TRANSFER_GAS,
            creates: None,
        }));
        state.insert(deployer, AccountOverride { nonce: Some(nonce), ..AccountOverride::default() });
        let creation = creation(step, deployer, nonce, TxKind::Create, step.init_code.clone());
        list.push(self.estimated(creation, state).await?);
        Ok(())
    }

    /// With a margin, since running out of gas would spend a reserved nonce for good.
    pub(super) async fn estimated(
        &self,
        transaction: Transaction,
        state: StateOverride,
    ) -> Result<Transaction> {
        match self.node.estimate_gas_if(transaction.request(), Some(state)).await? {
            Ok(gas) => Ok(Transaction { gas: gas.saturating_add(gas / 5), ..transaction }),
            Err(refusal) => Err(DeployError::WouldFail { description: transaction.description, refusal }),
        }
    }

    async fn next_nonce(&self, list: &[Transaction], from: Address) -> Result<u64> {
        match list.iter().rfind(|earlier| earlier.from == from) {
            Some(earlier) => Ok(earlier.nonce + 1),
            None => Ok(self.node.nonce(from).await?),
        }
    }

    async fn check_ether(&self, list: &[Transaction], head: &Block) -> Result<()> {
        let price = U256::from(self.node.fees(head, 0).await?.max_fee_per_gas);
        let rollup = self.node.rollup_fees().await?;
        for key in self.keys {
            let address = key.address();
            let cost = (list.iter().filter(|it| it.from == address))
                .map(|it| (U256::from(it.gas) * price).saturating_add(rollup.of(it.data.len(), it.gas)))
                .fold(U256::ZERO, U256::saturating_add);
            let missing = cost.saturating_sub(self.node.ether_balance(address).await?);
            if !missing.is_zero() {
                return Err(DeployError::TooLittleEther { address, missing });
            }
        }
        Ok(())
    }
}

fn creation(step: &Step, from: Address, nonce: u64, to: TxKind, data: Bytes) -> Transaction {
    let description = format!("Create {} at {}", step.name, step.address);
    Transaction { description, from, nonce, to, data, gas: 0, creates: Some(step.address) }
}
