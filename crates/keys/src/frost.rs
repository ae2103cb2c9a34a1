//! The frost crates' steps, on bytes, so that the rest of this crate is the same for both curves.

use std::collections::{BTreeMap, BTreeSet};
use std::marker::PhantomData;

use alloy_primitives::Bytes;
use frost_core::keys::repairable::{self, Delta, Sigma};
use frost_core::keys::{KeyPackage, PublicKeyPackage, SecretShare, VerifiableSecretSharingCommitment, dkg};
use frost_core::round1::{SigningCommitments, SigningNonces};
use frost_core::round2::SignatureShare;
use frost_core::{CheaterDetection, Ciphersuite, Identifier, SigningPackage};
use rand_core::OsRng;
use zeroize::Zeroizing;

use crate::{ByNode, NodeId, Purpose, Refusal};

pub(crate) type Secret = Zeroizing<Vec<u8>>;
type Result<T> = std::result::Result<T, Refusal>;

impl<C: Ciphersuite> From<frost_core::Error<C>> for Refusal {
    fn from(error: frost_core::Error<C>) -> Self {
        Self::invalid(format_args!("FROST: {error}"))
    }
}

impl Purpose {
    pub(crate) fn scheme(self) -> &'static dyn Scheme {
        match self {
            Self::Solana => &Suite::<frost_ed25519::Ed25519Sha512>(PhantomData),
            _ => &Suite::<frost_secp256k1::Secp256K1Sha256>(PhantomData),
        }
    }
}

/// A `share` is one node's whole key package. A `commitment` is the sum of the dealers'.
pub(crate) trait Scheme: Sync {
    /// A dealer's secret polynomial and its public package.
    fn announce(&self, dealer: NodeId, dealers: u16, threshold: u16) -> Result<(Secret, Bytes)>;
    fn check_package(&self, dealer: NodeId, package: &[u8], threshold: u16) -> Result<()>;
    /// The dealer's own part, and one for each of the others.
    fn deal(&self, polynomial: &[u8], others: &ByNode<Bytes>) -> Result<(Secret, ByNode<Secret>)>;
    fn check_part(&self, package: &[u8], receiver: NodeId, part: &[u8]) -> Result<()>;
    fn share(&self, own_part: &[u8], others: &ByNode<Bytes>, parts: &ByNode<Secret>) -> Result<Secret>;
    fn commitment(&self, packages: &ByNode<Bytes>) -> Result<Bytes>;

    /// Fresh nonces and the commitment to them.
    fn commit(&self, share: &[u8]) -> Result<(Secret, Bytes)>;
    fn sign(&self, share: &[u8], nonces: Secret, message: &[u8], signers: &ByNode<Bytes>) -> Result<Bytes>;
    /// It gives only a signature that verifies.
    fn aggregate(
        &self,
        key: &[u8],
        message: &[u8],
        signers: &ByNode<Bytes>,
        parts: &ByNode<Bytes>,
    ) -> Result<Bytes>;

    /// A helper's contribution to the target's share, split at random among the helpers.
    fn split(&self, share: &[u8], helpers: &BTreeSet<NodeId>, target: NodeId) -> Result<ByNode<Secret>>;
    fn sum(&self, pieces: &ByNode<Secret>) -> Result<Secret>;
    /// It gives only a share that fits the commitment.
    fn restore(&self, commitment: &[u8], target: NodeId, sums: &ByNode<Secret>) -> Result<Secret>;
}

struct Suite<C>(PhantomData<fn() -> C>);

impl<C: Ciphersuite> Scheme for Suite<C> {
    fn announce(&self, dealer: NodeId, dealers: u16, threshold: u16) -> Result<(Secret, Bytes)> {
        let (polynomial, package) = dkg::part1(id::<C>(dealer)?, dealers, threshold, OsRng)?;
        Ok((polynomial.serialize()?.into(), package.serialize()?.into()))
    }

    fn check_package(&self, dealer: NodeId, package: &[u8], threshold: u16) -> Result<()> {
        let package = dkg::round1::Package::<C>::deserialize(package)?;
        if package.commitment().coefficients().len() != usize::from(threshold) {
            return Err(frost_core::Error::<C>::IncorrectNumberOfCommitments.into());
        }
        Ok(dkg::verify_proof_of_knowledge(id(dealer)?, package.commitment(), package.proof_of_knowledge())?)
    }

    fn deal(&self, polynomial: &[u8], others: &ByNode<Bytes>) -> Result<(Secret, ByNode<Secret>)> {
        let polynomial = dkg::round1::SecretPackage::<C>::deserialize(polynomial)?;
        let (own, parts) = dkg::part2(polynomial, &parsed(others, dkg::round1::Package::deserialize)?)?;
        Ok((own.serialize()?.into(), by_node(others.keys(), &parts, dkg::round2::Package::serialize)?))
    }

    fn check_part(&self, package: &[u8], receiver: NodeId, part: &[u8]) -> Result<()> {
        let commitment = dkg::round1::Package::<C>::deserialize(package)?.commitment().clone();
        let part = dkg::round2::Package::deserialize(part)?;
        Ok(SecretShare::new(id(receiver)?, *part.signing_share(), commitment).verify().map(drop)?)
    }

    fn share(&self, own_part: &[u8], others: &ByNode<Bytes>, parts: &ByNode<Secret>) -> Result<Secret> {
        let (share, _) = dkg::part3(
            &dkg::round2::SecretPackage::<C>::deserialize(own_part)?,
            &parsed(others, dkg::round1::Package::deserialize)?,
            &parsed(parts, dkg::round2::Package::deserialize)?,
        )?;
        Ok(share.serialize()?.into())
    }

    fn commitment(&self, packages: &ByNode<Bytes>) -> Result<Bytes> {
        let packages = parsed(packages, dkg::round1::Package::<C>::deserialize)?;
        let commitments: Vec<_> = packages.values().map(dkg::round1::Package::commitment).collect();
        Ok(frost_core::keys::sum_commitments(&commitments)?.serialize_whole()?.into())
    }

    fn commit(&self, share: &[u8]) -> Result<(Secret, Bytes)> {
        let share = KeyPackage::<C>::deserialize(share)?;
        let (nonces, commitment) = frost_core::round1::commit(share.signing_share(), &mut OsRng);
        Ok((nonces.serialize()?.into(), commitment.serialize()?.into()))
    }

    fn sign(&self, share: &[u8], nonces: Secret, message: &[u8], signers: &ByNode<Bytes>) -> Result<Bytes> {
        let package = SigningPackage::<C>::new(parsed(signers, SigningCommitments::deserialize)?, message);
        let (nonces, share) = (SigningNonces::deserialize(&nonces)?, KeyPackage::deserialize(share)?);
        Ok(frost_core::round2::sign(&package, &nonces, &share)?.serialize().into())
    }

    fn aggregate(
        &self,
        key: &[u8],
        message: &[u8],
        signers: &ByNode<Bytes>,
        parts: &ByNode<Bytes>,
    ) -> Result<Bytes> {
        let package = SigningPackage::<C>::new(parsed(signers, SigningCommitments::deserialize)?, message);
        let public =
            PublicKeyPackage::new(BTreeMap::new(), frost_core::VerifyingKey::deserialize(key)?, None);
        let parts = parsed(parts, SignatureShare::deserialize)?;
        // The coordinator tries the next quorum whoever cheated, so it has no use for a name.
        let signature = frost_core::aggregate_custom(&package, &parts, &public, CheaterDetection::Disabled)?;
        Ok(signature.serialize()?.into())
    }

    fn split(&self, share: &[u8], helpers: &BTreeSet<NodeId>, target: NodeId) -> Result<ByNode<Secret>> {
        let ids: Vec<_> = helpers.iter().map(|helper| id::<C>(*helper)).collect::<Result<_>>()?;
        let pieces =
            repairable::repair_share_part1(&ids, &KeyPackage::deserialize(share)?, &mut OsRng, id(target)?)?;
        by_node(helpers, &pieces, |piece| Ok(piece.serialize()))
    }

    fn sum(&self, pieces: &ByNode<Secret>) -> Result<Secret> {
        let pieces: Vec<_> = parsed(pieces, Delta::<C>::deserialize)?.into_values().collect();
        Ok(repairable::repair_share_part2(&pieces).serialize().into())
    }

    fn restore(&self, commitment: &[u8], target: NodeId, sums: &ByNode<Secret>) -> Result<Secret> {
        let (target, commitment) =
            (id::<C>(target)?, VerifiableSecretSharingCommitment::deserialize_whole(commitment)?);
        let sums: Vec<_> = parsed(sums, Sigma::deserialize)?.into_values().collect();
        let public = PublicKeyPackage::from_commitment(&BTreeSet::new(), &commitment)?;
        let unchecked = repairable::repair_share_part3(&sums, target, &public)?;
        let checked = KeyPackage::try_from(SecretShare::new(target, *unchecked.signing_share(), commitment))?;
        Ok(checked.serialize()?.into())
    }
}

type Frost<T, C> = std::result::Result<T, frost_core::Error<C>>;

fn id<C: Ciphersuite>(node: NodeId) -> Result<Identifier<C>> {
    Ok(Identifier::<C>::try_from(node)?)
}

fn parsed<C: Ciphersuite, T>(
    values: &ByNode<impl AsRef<[u8]>>,
    parse: fn(&[u8]) -> Frost<T, C>,
) -> Result<BTreeMap<Identifier<C>, T>> {
    values.iter().map(|(node, bytes)| Ok((id(*node)?, parse(bytes.as_ref())?))).collect()
}

fn by_node<'a, C: Ciphersuite, T>(
    nodes: impl IntoIterator<Item = &'a NodeId>,
    values: &BTreeMap<Identifier<C>, T>,
    write: fn(&T) -> Frost<Vec<u8>, C>,
) -> Result<ByNode<Secret>> {
    let entry = |node: &NodeId| {
        let value = values.get(&id(*node)?).ok_or(frost_core::Error::<C>::UnknownIdentifier)?;
        Ok((*node, write(value)?.into()))
    };
    nodes.into_iter().map(entry).collect()
}
