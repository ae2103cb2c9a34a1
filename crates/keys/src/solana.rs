//! Reads a Solana transaction's message, legacy or version 0, far enough to know that it is one.

const MAX_SIZE: usize = 1232;
const VERSION_0: u8 = 0x80;
const KEY_SIZE: usize = 32;

/// The accounts that must sign it.
pub(crate) fn signers(message: &[u8]) -> Option<Vec<&[u8]>> {
    let is_versioned = message.first() == Some(&VERSION_0);
    let mut rest = Reader(&message[usize::from(is_versioned)..]);
    let signer_count = rest.take(3).map(|header| header[0]).filter(|count| *count < VERSION_0)?;
    let keys = rest.list(KEY_SIZE)?;
    let _blockhash = rest.take(32)?;
    for _ in 0..rest.length()? {
        let (_program, _accounts, _data) = (rest.take(1)?, rest.list(1)?, rest.list(1)?);
    }
    for _ in 0..if is_versioned { rest.length()? } else { 0 } {
        let (_table, _writable, _read_only) = (rest.take(KEY_SIZE)?, rest.list(1)?, rest.list(1)?);
    }
    let signers = keys.get(..usize::from(signer_count) * KEY_SIZE)?;
    (rest.0.is_empty() && message.len() <= MAX_SIZE).then(|| signers.chunks(KEY_SIZE).collect())
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, size: usize) -> Option<&'a [u8]> {
        self.0.split_off(..size)
    }

    /// A "compact-u16". Two bytes cover all that fits in a message.
    fn length(&mut self) -> Option<usize> {
        match self.take(1)?[0] {
            low @ ..0x80 => Some(low.into()),
            low => Some(usize::from(low & 0x7f) | usize::from(self.take(1)?[0]) << 7),
        }
    }

    fn list(&mut self, item_size: usize) -> Option<&'a [u8]> {
        let count = self.length()?;
        self.take(count * item_size)
    }
}
