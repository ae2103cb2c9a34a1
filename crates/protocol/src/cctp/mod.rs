//! Circle's CCTP V2: its contracts, messages and fees, and the account's calls that use it.

mod fee;
mod message;

use alloy_primitives::{Address, U256};
use alloy_sol_types::sol;
pub use fee::{FeeRate, FeeRates, Speed, Terms};
pub use message::{BurnMessage, Completion};

use crate::contracts::AccountInterface;
use crate::{Call, Refusal};

/// Chain ids with Circle's numbers for them: Ethereum, OP, Arbitrum, Base, Polygon, three test networks, and
/// the chains of `holdfast dev`. A client never takes a domain on a server's word.
const DOMAINS: [(u64, u32); 10] = [
    (1, 0),
    (10, 2),
    (42161, 3),
    (8453, 6),
    (137, 7),
    (11_155_111, 0),
    (11_155_420, 2),
    (84532, 6),
    (31337, 0),
    (31338, 6),
];

sol! {
    interface TokenMessenger {
        function localMessageTransmitter() external view returns (address);
        function localMinter() external view returns (address);
        function remoteTokenMessengers(uint32 domain) external view returns (bytes32);
        function getMinFeeAmount(uint256 amount) external view returns (uint256);
    }

    interface TokenMinter {
        function burnLimitsPerMessage(address token) external view returns (uint256);
    }

    interface MessageTransmitter {
        event MessageSent(bytes message);
        event MessageReceived(
            address indexed caller,
            uint32 sourceDomain,
            bytes32 indexed nonce,
            bytes32 sender,
            uint32 indexed finalityThresholdExecuted,
            bytes messageBody
        );
        function localDomain() external view returns (uint32);
        function usedNonces(bytes32 nonce) external view returns (uint256);
        function receiveMessage(bytes message, bytes attestation) external returns (bool);
    }

    interface Usdc {
        function isBlacklisted(address account) external view returns (bool);
    }
}

pub fn domain_of(chain_id: u64) -> Option<u32> {
    DOMAINS.iter().find(|(id, _)| *id == chain_id).map(|(_, domain)| *domain)
}

/// The fewest burns of at most `limit` that add up to `amount`. They are even, so that none is too small
/// to carry a fee. There are none if the limit is zero.
pub fn split(amount: U256, limit: U256) -> impl Iterator<Item = U256> {
    let mut left = if limit.is_zero() { U256::ZERO } else { amount };
    std::iter::from_fn(move || {
        let part = (!left.is_zero()).then(|| left.div_ceil(left.div_ceil(limit)))?;
        left -= part;
        Some(part)
    })
}

/// A burn cannot be taken back, so this comes before it. `contracts` are the two chains' USDC and bridges.
pub fn check_recipient(
    to: Address,
    account: Address,
    is_forwarded_back: bool,
    contracts: &[Address],
) -> Result<(), Refusal> {
    Err(Refusal::InvalidRecipient(if to.is_zero() {
        "nobody could get funds back from the zero address"
    } else if contracts.contains(&to) {
        "the recipient is USDC's or the bridge's own contract, which cannot pay out"
    } else if to == account && is_forwarded_back {
        "the recipient is the account's own deposit address, from which the funds would come straight back"
    } else {
        return Ok(());
    }))
}

impl Call {
    /// From L1 to the account's own address on L2. For an Operations key.
    pub fn forward_deposit(account: Address, amount: U256, terms: Terms) -> Self {
        let (max_fee, finality) = (terms.max_fee, terms.speed.finality());
        Self::new(
            account,
            &AccountInterface::forwardDepositCall { amount, maxBridgeFee: max_fee, minFinality: finality },
        )
    }

    /// The withdrawal fee comes out of `amount`, and the bridge's fee out of the rest.
    pub fn withdraw_across_bridge(
        account: Address,
        (domain, to): (u32, Address),
        amount: U256,
        terms: Terms,
    ) -> Self {
        let call = AccountInterface::withdrawAcrossBridgeCall {
            destinationDomain: domain,
            recipient: to.into_word(),
            amount,
            maxBridgeFee: terms.max_fee,
            minFinality: terms.speed.finality(),
        };
        Self::new(account, &call)
    }
}
