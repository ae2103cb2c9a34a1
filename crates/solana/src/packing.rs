//! Fits steps into transactions.

use holdfast_protocol::SolanaAddress;
use solana_instruction::Instruction;
use solana_message::Message;

use crate::FormatError;

pub const MAX_TRANSACTION_SIZE: usize = 1232;

/// Instructions that must be together, in one transaction.
pub type Step = Vec<Instruction>;

/// The steps in order, in as few legacy transactions as hold them. Each starts with `preamble`.
pub fn pack(
    payer: SolanaAddress,
    preamble: &[Instruction],
    steps: impl IntoIterator<Item = Step>,
) -> Result<Vec<Vec<Instruction>>, FormatError> {
    let mut transactions: Vec<Vec<Instruction>> = Vec::new();
    for step in steps {
        match transactions.last_mut() {
            Some(last) if fits(payer, &[&last[..], &step[..]].concat()) => last.extend(step),
            _ => {
                let next = [preamble, &step].concat();
                transactions.push(fits(payer, &next).then_some(next).ok_or(FormatError::TooLarge)?);
            }
        }
    }
    Ok(transactions)
}

fn fits(payer: SolanaAddress, instructions: &[Instruction]) -> bool {
    // The encoder panics on data that no transaction could hold.
    if instructions.iter().any(|instruction| instruction.data.len() > MAX_TRANSACTION_SIZE) {
        return false;
    }
    let message = Message::new(instructions, Some(&payer.0.into()));
    let signatures = 1 + 64 * usize::from(message.header.num_required_signatures);
    signatures + message.serialize().len() <= MAX_TRANSACTION_SIZE
}
