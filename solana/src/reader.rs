//! Reads packed fields in order. Integers are big-endian, as on the EVM chains.

use crate::refusal::{Refusal, Result, require};

pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn array<const N: usize>(&mut self) -> Result<&'a [u8; N]> {
        let (first, rest) = self.0.split_first_chunk().ok_or(Refusal::Malformed)?;
        self.0 = rest;
        Ok(first)
    }

    pub fn byte(&mut self) -> Result<u8> {
        Ok(self.array::<1>()?[0])
    }

    pub fn uint<const N: usize>(&mut self) -> Result<u64> {
        Ok(self.array::<N>()?.iter().fold(0, |value, byte| value << 8 | u64::from(*byte)))
    }

    pub fn end(self) -> Result<()> {
        require(self.0.is_empty(), Refusal::Malformed)
    }
}

/// Lays `parts` end to end at the start of `target`.
pub fn write(mut target: &mut [u8], parts: &[&[u8]]) -> Result<()> {
    for part in parts {
        target.split_off_mut(..part.len()).ok_or(Refusal::Malformed)?.copy_from_slice(part);
    }
    Ok(())
}
