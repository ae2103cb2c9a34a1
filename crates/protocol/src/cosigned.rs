//! Co-signed accounts, and Sequence v1's format as `contracts/extensions/SequenceV1.sol` reads it.

use alloy_primitives::{Address, B256, Bytes, U256, eip191_hash_message, keccak256};
use alloy_sol_types::{SolCall, SolValue};

use crate::packed::Reader;
use crate::{Key, KeyError, KeyImage, KeyKind, Proof, Role};

alloy_sol_types::sol! {
    struct Transaction {
        bool delegateCall; bool revertOnError; uint256 gasLimit; address target; uint256 value; bytes data;
    }
    function execute(Transaction[] txs, uint256 nonce, bytes signature);
}

/// What the `CoSigner` contract takes: `r ‖ s ‖ v ‖ type`.
pub type CoSignature = [u8; 66];

const SIGNED: u8 = 0;
const UNSIGNED: u8 = 1;
const DYNAMIC: u8 = 2;
const OTHER_KEY: u8 = 3;

const OVER_DIGEST: u8 = 1;
const OVER_PERSONAL_SIGN: u8 = 2;
const BY_CONTRACT: u8 = 3;

/// The specification's 2 of 2.
pub fn first_keys(user: Address, co_signer: Address) -> Result<KeyImage, KeyError> {
    KeyImage::new(2, [user, co_signer].map(|id| Key::address(Role::Sudo, id)))
}

pub fn co_signature(signature: &alloy_primitives::Signature) -> CoSignature {
    let mut typed = [OVER_DIGEST; 66];
    typed[..65].copy_from_slice(&signature.normalized_s().as_bytes());
    typed
}

/// Where `data` may hold a co-signature, last first. Both formats put its length in front: 66 in a proof,
/// and 67 in a dynamic part.
pub fn co_signature_offsets(data: &[u8]) -> Vec<usize> {
    let fits = |window: &[u8]| matches!(window, [0, 66 | 67, .., 27 | 28, OVER_DIGEST]);
    data.windows(68).enumerate().rev().filter(|(_, window)| fits(window)).map(|(at, _)| at + 2).collect()
}

/// Binds a hash to one account and one chain.
pub fn subdigest(chain_id: u64, account: Address, hash: B256) -> B256 {
    keccak256([b"\x19\x01", &U256::from(chain_id).to_be_bytes::<32>()[..], &account[..], &hash[..]].concat())
}

impl executeCall {
    /// What the keys sign, and the id of the operation.
    pub fn digest(&self, chain_id: u64, account: Address) -> B256 {
        subdigest(chain_id, account, keccak256((self.nonce, self.txs.clone()).abi_encode_params()))
    }

    /// Its calldata with the co-signer's part and the rest of the image beside the signers' own parts.
    /// `None` unless those are all plain signatures by Sudo keys.
    pub fn cosigned(
        mut self,
        digest: B256,
        keys: &KeyImage,
        co_signer: Address,
        co_signature: &CoSignature,
    ) -> Option<Bytes> {
        let signed = signed_parts(digest, &self.signature)?;
        if !signed.iter().all(|(signer, _)| keys.find(Role::Sudo, *signer).is_some()) {
            return None;
        }
        let mut packed = keys.threshold.to_be_bytes().to_vec();
        for key in &keys.keys {
            packed.extend(match signed.iter().find(|(signer, _)| *signer == key.id) {
                _ if !is_expressible(key) => {
                    [&[OTHER_KEY, key.role as u8, key.kind as u8, key.weight], &key.id[..]].concat()
                }
                Some((_, typed)) => [&[SIGNED, key.weight], &typed[..]].concat(),
                None => part(key, co_signer, co_signature),
            });
        }
        self.signature = packed.into();
        Some(self.abi_encode().into())
    }
}

/// Every part of a message's signature but that of `user`, whose client adds one of weight 1 and the
/// threshold 2. `None` if the image cannot come out of that.
pub fn other_parts(
    keys: &KeyImage,
    user: Address,
    co_signer: Address,
    co_signature: &CoSignature,
) -> Option<Vec<u8>> {
    let fits = keys.threshold == 2
        && keys.keys.iter().all(is_expressible)
        && keys.keys.contains(&Key::address(Role::Sudo, user));
    let others = keys.keys.iter().filter(|key| key.id != user);
    fits.then(|| others.flat_map(|key| part(key, co_signer, co_signature)).collect())
}

fn is_expressible(key: &Key) -> bool {
    (key.role, key.kind) == (Role::Sudo, KeyKind::Address)
}

fn part(key: &Key, co_signer: Address, co_signature: &CoSignature) -> Vec<u8> {
    match key.id == co_signer {
        true => [&[DYNAMIC, key.weight], &key.id[..], &[0, 67], co_signature, &[BY_CONTRACT]].concat(),
        false => [&[UNSIGNED, key.weight], &key.id[..]].concat(),
    }
}

/// Each part's signer and typed signature. The threshold and the weights are the image's to say.
fn signed_parts(digest: B256, signature: &[u8]) -> Option<Vec<(Address, Vec<u8>)>> {
    let mut reader = Reader(signature);
    reader.u16()?;
    let mut parts = Vec::new();
    while parts.is_empty() || !reader.is_empty() {
        let [SIGNED, _weight] = reader.array::<2>()? else { return None };
        let (proof, kind) = (Proof::from_wallet(reader.bytes(65)?).ok()?, reader.u8()?);
        let signed = match kind {
            OVER_DIGEST => digest,
            OVER_PERSONAL_SIGN => eip191_hash_message(digest),
            _ => return None,
        };
        parts.push((proof.ecdsa_signer(signed)?, [proof.body(), &[kind]].concat()));
    }
    Some(parts)
}
