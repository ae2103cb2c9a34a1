//! Verifies a FROST(secp256k1, SHA-256) signature as `contracts/account/Frost.sol` does: the runtime's ECDSA
//! recovery does the work on the curve. The body is P's x and y, R's x and y, then z.

use crate::image::{KeyId, key_id};
use crate::reader::{Reader, write};
use crate::refusal::{Refusal, Result, require};
use crate::syscalls::{Hash, secp256k1_recover, sha256};

/// The challenge's domain tag, followed by its length, as RFC 9380 asks.
const TAG: &[u8] = b"FROST-secp256k1-SHA256-v1chal\x1d";
const ORDER: Scalar = Scalar(0xFFFFFFFF_FFFFFFFF_FFFFFFFF_FFFFFFFE, 0xBAAEDCE6_AF48A03B_BFD25E8C_D0364141);
const ZERO: Scalar = Scalar(0, 0);

/// It is valid when R = z·G − c·P.
pub fn signer(digest: &Hash, body: &mut Reader) -> Result<KeyId> {
    let (key_x, key_y) = (body.array::<32>()?, body.array::<32>()?);
    let (commitment, z) = (body.array::<64>()?, body.array::<32>()?);
    let (x, is_odd) = (Scalar::from(key_x), key_y[31] & 1 == 1);
    require(x < ORDER && ZERO < Scalar::from(z) && Scalar::from(z) < ORDER, Refusal::InvalidProof)?;

    let mut message = [0; 98];
    let prefixes = [2 + (commitment[63] & 1), 2 + u8::from(is_odd)];
    write(&mut message, &[&prefixes[..1], &commitment[..32], &prefixes[1..], key_x, digest])?;

    // Recovery from (h, r, s) gives (s·P − h·G) / r, for the point P whose x is r.
    let minus_x = ORDER.minus(x);
    let mut signature = [0; 64];
    write(&mut signature, &[key_x, &minus_x.times(&challenge(&message))])?;
    let recovered = secp256k1_recover(&minus_x.times(z), is_odd, &signature)?;
    require(recovered == *commitment, Refusal::InvalidProof)?;
    Ok(key_id(&[key_x, key_y]))
}

/// 48 bytes of RFC 9380's expand_message_xmd. `times` reduces them.
fn challenge(message: &[u8]) -> [u8; 48] {
    let seed = sha256(&[&[0; 64], message, &[0, 48, 0], TAG]);
    let high = sha256(&[&seed, &[1], TAG]);
    let mixed: Hash = core::array::from_fn(|index| seed[index] ^ high[index]);
    let low = sha256(&[&mixed, &[2], TAG]);
    core::array::from_fn(|index| if index < 32 { high[index] } else { low[index - 32] })
}

/// The high and low halves of a number. Big-number crates multiply 128 bits, which this target cannot.
/// All values here are public, so timing does not matter.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Scalar(u128, u128);

impl From<&[u8; 32]> for Scalar {
    fn from(bytes: &[u8; 32]) -> Self {
        let halves = bytes.as_chunks().0;
        Self(u128::from_be_bytes(halves[0]), u128::from_be_bytes(halves[1]))
    }
}

impl Scalar {
    /// Wraps at 2²⁵⁶.
    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        let (low, borrow) = self.1.overflowing_sub(other.1);
        Self(self.0.wrapping_sub(other.0).wrapping_sub(borrow.into()), low)
    }

    /// Modulo the order, which both are below.
    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let room = ORDER.minus(other);
        if self >= room { self.minus(room) } else { ORDER.minus(room.minus(self)) }
    }

    /// Modulo the order, by doubling and adding. `factor` is a big-endian number of any length.
    #[inline(always)]
    fn times(&self, factor: &[u8]) -> [u8; 32] {
        let mut product = ZERO;
        for byte in factor {
            for bit in (0..8).rev() {
                product = product.plus(product);
                if byte >> bit & 1 == 1 {
                    product = product.plus(*self);
                }
            }
        }
        let halves = [product.0.to_be_bytes(), product.1.to_be_bytes()];
        core::array::from_fn(|index| halves[index / 16][index % 16])
    }
}
