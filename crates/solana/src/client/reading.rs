//! What a cluster holds: the program, and a vault's state and balances.

use std::collections::BTreeSet;

use alloy_primitives::Address;
use holdfast_protocol::{KeyImage, SolanaAddress, SolanaSite};
use serde::Deserialize;
use serde_json::json;

use super::rpc::{InContext, failed, head_options};
use super::{Account, Error, Result, Rpc};
use crate::addresses::known;
use crate::token::{self, TOKEN_PROGRAMS};
use crate::{Vault, VaultState, co_signer_key, co_signer_record, program};

pub const SOL_DECIMALS: u8 = 9;

const CLOCK: SolanaAddress = known("SysvarC1ock11111111111111111111111111111111");
const UNIX_TIME_AT: usize = 32;

/// A vault as of one slot.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Snapshot {
    pub slot: u64,
    pub time: u64,
    pub lamports: u64,
    pub is_open: bool,
    /// Until it is open, what it will start with.
    pub state: VaultState,
    /// The key that signs for its co-signer.
    pub co_signer_key: Option<Address>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Holding {
    pub mint: SolanaAddress,
    pub token_account: SolanaAddress,
    pub decimals: u8,
    pub amount: u64,
}

#[derive(Deserialize)]
struct Owned {
    pubkey: SolanaAddress,
    account: Account,
}

impl Rpc {
    /// Whether this is the site's cluster, and holds this release's program with no upgrade authority.
    pub async fn check_site(&self, site: &SolanaSite) -> Result<()> {
        let found = self.genesis_hash().await?;
        if found != site.cluster {
            return Err(Error::WrongCluster { found, wanted: site.cluster });
        }
        let mut accounts =
            self.accounts(&[site.program, program::data_address(site.program)], 0).await?.value;
        let data = accounts.pop().flatten().map(|account| account.data).unwrap_or_default();
        let owner =
            accounts.pop().flatten().filter(|account| account.executable).map(|account| account.owner);
        program::check(owner.unwrap_or(SolanaAddress::ZERO), &data)
            .map_err(|cause| Error::WrongProgram(site.program, cause.to_string()))
    }

    pub async fn snapshot(&self, vault: &Vault, first_keys: &KeyImage, min_slot: u64) -> Result<Snapshot> {
        let program = vault.site.program;
        let record = vault.co_signer.map(|co_signer| co_signer_record(program, co_signer.admin));
        let addresses = Vec::from_iter([CLOCK, vault.address, vault.state_address].into_iter().chain(record));
        let InContext { context, value } = self.accounts(&addresses, min_slot).await?;

        let at = |index: usize| value.get(index).and_then(Option::as_ref);
        // Anyone can put lamports at an address that the program has yet to use.
        let data_at =
            |index| at(index).filter(|account| account.owner == program).map(|account| &account.data);
        let time = at(0).and_then(|clock| clock.data.get(UNIX_TIME_AT..)?.first_chunk().copied());
        Ok(Snapshot {
            slot: context.slot,
            time: u64::from_le_bytes(time.ok_or_else(|| failed("getMultipleAccounts", "it has no clock"))?),
            lamports: at(1).map_or(0, |account| account.lamports),
            is_open: data_at(2).is_some(),
            state: match data_at(2) {
                Some(data) => {
                    VaultState::parse(data).map_err(|cause| failed("getMultipleAccounts", cause))?
                }
                None => first_state(first_keys),
            },
            co_signer_key: data_at(3).and_then(|data| co_signer_key(data)),
        })
    }

    /// The associated token accounts of `owner`, empty ones too, in the order of their mints.
    pub async fn holdings(&self, owner: SolanaAddress, min_slot: u64) -> Result<Vec<Holding>> {
        let mut owned = Vec::new();
        for program in TOKEN_PROGRAMS {
            let params = json!([owner, {"programId": program}, head_options(min_slot)]);
            owned.extend(self.call::<InContext<Vec<Owned>>>("getTokenAccountsByOwner", params).await?.value);
        }
        self.with_decimals(owner, owned, min_slot).await
    }

    /// The same for these mints alone. It needs no index on the node, and no flood of other tokens slows it.
    pub async fn holdings_of(
        &self,
        owner: SolanaAddress,
        mints: &[SolanaAddress],
        min_slot: u64,
    ) -> Result<Vec<Holding>> {
        let of_mint =
            |mint: &SolanaAddress| TOKEN_PROGRAMS.map(|it| token::associated_account(owner, *mint, it));
        let addresses = Vec::from_iter(mints.iter().flat_map(of_mint));
        let found = self.heads(&addresses, min_slot).await?.into_iter().zip(addresses);
        let owned = found.filter_map(|(account, pubkey)| Some(Owned { pubkey, account: account? }));
        self.with_decimals(owner, owned.collect(), min_slot).await
    }

    async fn with_decimals(
        &self,
        owner: SolanaAddress,
        owned: Vec<Owned>,
        min_slot: u64,
    ) -> Result<Vec<Holding>> {
        let held = BTreeSet::from_iter(owned.into_iter().filter_map(|Owned { pubkey, account }| {
            let (mint, amount) =
                (SolanaAddress(*account.data.first_chunk()?), token::balance(&account.data)?);
            (pubkey == token::associated_account(owner, mint, account.owner))
                .then_some((mint, pubkey, amount))
        }));
        let addresses = Vec::from_iter(held.iter().map(|(mint, ..)| *mint));
        let mints = self.heads(&addresses, min_slot).await?;
        Ok(Vec::from_iter(held.into_iter().zip(mints).filter_map(
            |((mint, token_account, amount), account)| {
                Some(Holding { mint, token_account, decimals: token::decimals(&account?.data)?, amount })
            },
        )))
    }
}

fn first_state(first_keys: &KeyImage) -> VaultState {
    VaultState {
        version: 0,
        nonce: 0,
        last_operation: Default::default(),
        rescue_nonce: 0,
        last_rescue: Default::default(),
        recovery_address: None,
        keys: first_keys.clone(),
        proposals: Vec::new(),
    }
}
