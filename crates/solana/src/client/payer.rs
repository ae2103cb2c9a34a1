//! The key that pays for transactions: it simulates, signs and sends them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use holdfast_protocol::SolanaAddress;
use serde::Deserialize;
use serde_json::{Value, json};
use solana_message::{Hash, Message};

use super::fees::compute_budget;
use super::rpc::{COMMITMENT, InContext, SLOT, failed};
use super::{Error, Fate, Keypair, Rejection, Result, Rpc};
use crate::addresses::{SYSTEM_PROGRAM, instruction, paying, writable};
use crate::{Instruction, Step, pack};

const SYSTEM_TRANSFER: u32 = 2;
const MAX_UNITS: u32 = 1_400_000;
/// Room for an account that appears between the simulation and the block.
const SPARE_UNITS: u64 = 20_000;
/// In lamports, for a transaction's signature and for each that a precompile checks. Only budgets rely on it.
const SIGNATURE_FEE: u64 = 5000;
const MICRO_LAMPORTS: u64 = 1_000_000;

/// Errors that say nothing about a transaction's own instructions.
const PASSING_ERRORS: [&str; 7] = [
    "AccountInUse",
    "AccountNotFound",
    "AlreadyProcessed",
    "BlockhashNotFound",
    "ClusterMaintenance",
    "InsufficientFundsForFee",
    "WouldExceed",
];

const MAX_BLOCKHASHES: usize = 5;

#[derive(Clone)]
pub struct Payer {
    pub rpc: Rpc,
    pub key: Keypair,
    /// In lamports, for one transaction.
    pub max_priority_fee: u64,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SignedTransaction {
    /// Its signature, in base58.
    pub id: String,
    pub bytes: Vec<u8>,
    /// The last block that can hold it.
    pub last_valid_height: u64,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Blockhash {
    blockhash: SolanaAddress,
    last_valid_block_height: u64,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Simulation {
    err: Option<Value>,
    units_consumed: Option<u64>,
}

impl Payer {
    pub fn address(&self) -> SolanaAddress {
        self.key.address()
    }

    /// The steps in transactions that leave room for a priority fee.
    pub fn pack(&self, steps: Vec<Step>) -> Result<Vec<Vec<Instruction>>> {
        let room = compute_budget(0, 0);
        let transactions = pack(self.address(), &room, steps)?;
        Ok(transactions.into_iter().map(|mut instructions| instructions.split_off(room.len())).collect())
    }

    /// The most that the fees of these steps come to, when each is sent once.
    pub fn most_fees(&self, steps: &[Step]) -> Result<u64> {
        let transactions = self.pack(steps.to_vec())?.len() as u64;
        let each = SIGNATURE_FEE.saturating_add(self.max_priority_fee);
        Ok(each.saturating_mul(transactions).saturating_add(SIGNATURE_FEE * steps.len() as u64))
    }

    /// Refuses unless the key could spend `cost` and still exist.
    pub async fn check_funds(&self, cost: u64, min_slot: u64) -> Result<()> {
        let payer = self.address();
        let (lamports, least) = (self.rpc.lamports(payer, min_slot).await?, self.rpc.rent(0).await?);
        let needed = cost.saturating_add(least);
        if lamports < needed { Err(Error::PayerIsShort { payer, lamports, needed }) } else { Ok(()) }
    }

    /// Gives the compute units that it takes. The node gets no signature, so it cannot send it.
    pub async fn simulate(&self, instructions: &[Instruction], min_slot: u64) -> Result<u64> {
        let message = self.message(compute_budget(MAX_UNITS, 0), instructions, SolanaAddress::ZERO);
        let options = json!({
            "commitment": COMMITMENT, "encoding": "base64", "minContextSlot": min_slot,
            "sigVerify": false, "replaceRecentBlockhash": true,
        });
        let params = json!([STANDARD.encode(transaction([0; 64], &message)), options]);
        let InContext::<Simulation> { value, .. } = self.rpc.call("simulateTransaction", params).await?;
        match value.err {
            Some(Value::String(name)) if PASSING_ERRORS.iter().any(|passing| name.starts_with(passing)) => {
                Err(failed("simulateTransaction", name))
            }
            Some(error) => Err(Rejection::of(&error).into()),
            None => Ok(value.units_consumed.unwrap_or(MAX_UNITS.into())),
        }
    }

    /// Signs only what passes simulation. `is_urgent` bids the highest priority fee, and not the going one.
    pub async fn sign(
        &self,
        instructions: &[Instruction],
        min_slot: u64,
        is_urgent: bool,
    ) -> Result<SignedTransaction> {
        let used = self.simulate(instructions, min_slot).await?;
        let units = u32::try_from(used.saturating_add(SPARE_UNITS)).unwrap_or(MAX_UNITS).min(MAX_UNITS);
        let most = self.max_priority_fee.saturating_mul(MICRO_LAMPORTS) / u64::from(units);
        let price = if is_urgent { most } else { self.rpc.going_price(instructions).await?.min(most) };
        self.sign_with(compute_budget(units, price), instructions, min_slot).await
    }

    /// Sends the steps and waits for them. Gives the last transaction and its slot. It keeps no record, so
    /// it is only for steps that are harmless to repeat.
    pub async fn send(&self, steps: Vec<Step>, min_slot: u64) -> Result<(String, u64)> {
        let mut last = (String::new(), min_slot);
        for instructions in self.pack(steps)? {
            let slot = last.1;
            last = self.land(|attempt| self.sign(&instructions, slot, attempt > 0)).await?;
        }
        Ok(last)
    }

    /// Sends `to` all that the key holds, if that is enough for an account to exist. Gives the amount too.
    pub async fn return_leftover(&self, to: SolanaAddress, min_slot: u64) -> Result<Option<(u64, String)>> {
        let transfer = |amount: u64| {
            let (accounts, verb) =
                (vec![paying(self.address()), writable(to)], SYSTEM_TRANSFER.to_le_bytes());
            [instruction(SYSTEM_PROGRAM, accounts, &[&verb, &amount.to_le_bytes()])]
        };
        let balance = self.rpc.lamports(self.address(), min_slot).await?;
        // It must be exact, since the cluster refuses to leave an account with less than its rent.
        let message = self.message(Vec::new(), &transfer(balance), self.blockhash(min_slot).await?.blockhash);
        let amount = balance.saturating_sub(self.rpc.fee_for(&message, min_slot).await?);
        let held = self.rpc.lamports(to, min_slot).await?;
        if amount == 0 || amount.saturating_add(held) < self.rpc.rent(0).await? {
            return Ok(None);
        }
        let transfer = transfer(amount);
        let (id, _) = self.land(|_| self.sign_with(Vec::new(), &transfer, min_slot)).await?;
        Ok(Some((amount, id)))
    }

    async fn land<F>(&self, sign: impl Fn(usize) -> F) -> Result<(String, u64)>
    where
        F: Future<Output = Result<SignedTransaction>>,
    {
        for attempt in 0..MAX_BLOCKHASHES {
            let SignedTransaction { id, bytes, last_valid_height } = sign(attempt).await?;
            let mut fate = Fate::Pending;
            while fate == Fate::Pending {
                let sent = self.rpc.broadcast(&bytes).await;
                fate = self.rpc.fate(&id, last_valid_height).await?;
                if fate == Fate::Pending {
                    sent?;
                    tokio::time::sleep(SLOT).await;
                }
            }
            match fate {
                Fate::Landed { slot } => return Ok((id, slot)),
                Fate::Failed { cause, .. } => return Err(cause.into()),
                Fate::Pending | Fate::Expired { .. } => {}
            }
        }
        Err(failed("sendTransaction", format!("no block took it, under {MAX_BLOCKHASHES} blockhashes")))
    }

    async fn sign_with(
        &self,
        budget: Vec<Instruction>,
        instructions: &[Instruction],
        min_slot: u64,
    ) -> Result<SignedTransaction> {
        let latest = self.blockhash(min_slot).await?;
        let message = self.message(budget, instructions, latest.blockhash);
        let signature = self.key.sign(&message);
        Ok(SignedTransaction {
            id: bs58::encode(signature).into_string(),
            bytes: transaction(signature, &message),
            last_valid_height: latest.last_valid_block_height,
        })
    }

    async fn blockhash(&self, min_slot: u64) -> Result<Blockhash> {
        let params = json!([{"commitment": COMMITMENT, "minContextSlot": min_slot}]);
        Ok(self.rpc.call::<InContext<Blockhash>>("getLatestBlockhash", params).await?.value)
    }

    fn message(
        &self,
        mut all: Vec<Instruction>,
        instructions: &[Instruction],
        blockhash: SolanaAddress,
    ) -> Vec<u8> {
        all.extend_from_slice(instructions);
        let (payer, blockhash) = (self.address().0.into(), Hash::new_from_array(blockhash.0));
        Message::new_with_blockhash(&all, Some(&payer), &blockhash).serialize()
    }
}

fn transaction(signature: [u8; 64], message: &[u8]) -> Vec<u8> {
    [&[1], &signature[..], message].concat()
}
