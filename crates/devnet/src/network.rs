use alloy::primitives::Address;

use crate::keys;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Network {
    /// Stands for Ethereum, where deposits arrive. It has no P-256 precompile.
    L1,
    /// Stands for Base, where accounts trade. It has the P-256 precompile.
    L2,
}

impl Network {
    pub const ALL: [Self; 2] = [Self::L1, Self::L2];

    pub const fn id(self) -> u64 {
        match self {
            Self::L1 => 31337,
            Self::L2 => 31338,
        }
    }

    pub const fn name(self) -> &'static str {
        match self {
            Self::L1 => "l1",
            Self::L2 => "l2",
        }
    }

    /// CCTP's number for the chain that it stands for.
    pub const fn domain(self) -> u32 {
        match self {
            Self::L1 => 0,
            Self::L2 => 6,
        }
    }

    pub const fn other(self) -> Self {
        match self {
            Self::L1 => Self::L2,
            Self::L2 => Self::L1,
        }
    }

    pub fn usdc(self) -> Address {
        keys::contract_address(&self.usdc_name())
    }

    /// The address differs by chain, as Circle's does.
    pub(crate) fn usdc_name(self) -> String {
        format!("USDC on {}", self.name())
    }

    pub(crate) const fn hardfork(self) -> &'static str {
        match self {
            Self::L1 => "prague",
            Self::L2 => "osaka",
        }
    }
}
