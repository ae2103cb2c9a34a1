//! A node's one secret, and the three keys that come from it.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use alloy_primitives::{B256, B512, Bytes, hex};
use aws_lc_rs::hkdf::{HKDF_SHA256, Salt};
use aws_lc_rs::signature::{Ed25519KeyPair, KeyPair};
use holdfast_protocol::input;
use rand_core::{OsRng, RngCore};
use zeroize::Zeroizing;

use crate::channel::Channel;
use crate::{Error, Identity};

const MAX_FILE_SIZE: u64 = 1024;

pub(crate) type Seed = Zeroizing<[u8; 32]>;

pub(crate) fn random() -> Seed {
    let mut seed = Seed::default();
    OsRng.fill_bytes(&mut *seed);
    seed
}

pub struct NodeSecret {
    signing: Ed25519KeyPair,
    pub(crate) channel: Channel,
    pub(crate) store_key: Seed,
}

impl NodeSecret {
    /// Reads the file, after making it if there is none. Only its owner can read a new one.
    pub fn read_or_create(path: &Path) -> Result<Self, Error> {
        let create = || {
            let mut file = File::options().write(true).create_new(true).mode(0o600).open(path)?;
            writeln!(file, "{}", *Zeroizing::new(hex::encode(random())))?;
            file.sync_all()
        };
        if fs::symlink_metadata(path).is_err() {
            create().map_err(|cause| Error::Setup(format!("cannot create {}: {cause}", path.display())))?;
        }
        Self::read(path)
    }

    pub fn read(path: &Path) -> Result<Self, Error> {
        let failed = |cause: String| Error::Setup(format!("cannot read {}: {cause}", path.display()));
        let mut bytes = Zeroizing::new(Vec::new());
        (File::open(path).and_then(|file| file.take(MAX_FILE_SIZE).read_to_end(&mut bytes)))
            .map_err(|cause| failed(cause.to_string()))?;
        let (text, mut seed) = (Zeroizing::new(input::text(&bytes).unwrap_or_default()), Seed::default());
        hex::decode_to_slice(input::trim(&text), &mut *seed)
            .map_err(|_| failed("a node's secret is 64 hexadecimal digits".into()))?;

        let root = Salt::new(HKDF_SHA256, b"holdfast key node").extract(&*seed);
        let derive = |label: &str| {
            let mut key = Seed::default();
            let filled =
                root.expand(&[label.as_bytes()], HKDF_SHA256).and_then(|bytes| bytes.fill(&mut *key));
            filled.map(|()| key).map_err(Error::setup)
        };
        Ok(Self {
            signing: Ed25519KeyPair::from_seed_unchecked(&*derive("signing")?).map_err(Error::setup)?,
            channel: Channel::new(&*derive("channel")?),
            store_key: derive("store")?,
        })
    }

    pub fn identity(&self) -> Identity {
        Identity(B512::from_slice(
            &[self.signing.public_key().as_ref(), &self.channel.public_key()[..]].concat(),
        ))
    }

    pub(crate) fn sign(&self, digest: B256) -> Bytes {
        self.signing.sign(digest.as_slice()).as_ref().to_vec().into()
    }
}
