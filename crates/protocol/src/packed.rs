//! Reads packed big-endian data. Every read past the end gives `None`.

pub(crate) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn bytes(&mut self, size: usize) -> Option<&'a [u8]> {
        let (head, rest) = self.0.split_at_checked(size)?;
        self.0 = rest;
        Some(head)
    }

    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.bytes(N)?.try_into().ok()
    }

    pub fn u8(&mut self) -> Option<u8> {
        self.array().map(u8::from_be_bytes)
    }

    pub fn u16(&mut self) -> Option<u16> {
        self.array().map(u16::from_be_bytes)
    }

    /// An integer of up to 8 bytes.
    pub fn uint(&mut self, size: usize) -> Option<u64> {
        Some(self.bytes(size)?.iter().fold(0, |value, byte| value << 8 | u64::from(*byte)))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// `value` in `N` bytes, if it fits.
pub(crate) fn uint<const N: usize>(value: impl TryInto<u64>) -> Option<[u8; N]> {
    let bytes = value.try_into().ok()?.to_be_bytes();
    let (high, low) = bytes.split_last_chunk::<N>()?;
    high.iter().all(|byte| *byte == 0).then_some(*low)
}
