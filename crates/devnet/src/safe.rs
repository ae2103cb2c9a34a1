//! A real Safe, to stand as a council or as an ERC-1271 key.

use std::fs;

use alloy::primitives::{Address, B256, Bytes, U256};
use alloy::signers::local::PrivateKeySigner;
use alloy::sol;
use alloy::sol_types::SolValue;

use crate::artifact::Creation;
use crate::error::{Result, at};
use crate::install::Package;
use crate::{Chain, keys};

const SINGLETON: &str = "package/build/artifacts/contracts/Safe.sol/Safe.json";
const PROXY: &str = "package/build/artifacts/contracts/proxies/SafeProxy.sol/SafeProxy.json";
const HANDLER: &str = "package/build/artifacts/contracts/handler/CompatibilityFallbackHandler.sol/CompatibilityFallbackHandler.json";
const PACKAGE: Package = Package {
    name: "@safe-global/safe-contracts",
    version: "1.4.1",
    integrity: "sha512-fP1jewywSwsIniM04NsqPyVRFKPMAuirC3ftA/TA4X3Zc5EnwQp/UCJUU2PL/37/z/jMo8UUaJ+pnFNWmMU7dQ==",
    files: &[SINGLETON, PROXY, HANDLER],
};

sol! {
    #![sol(all_derives)]
    function setup(
        address[] owners, uint256 threshold, address to, bytes data, address fallbackHandler,
        address paymentToken, uint256 payment, address paymentReceiver
    );
    function approveHash(bytes32 hash);
    function getMessageHash(bytes message) returns (bytes32);
    function nonce() returns (uint256);
    function getTransactionHash(
        address to, uint256 value, bytes data, uint8 operation, uint256 safeTxGas, uint256 baseGas,
        uint256 gasPrice, address gasToken, address refundReceiver, uint256 nonce
    ) returns (bytes32);
    function execTransaction(
        address to, uint256 value, bytes data, uint8 operation, uint256 safeTxGas, uint256 baseGas,
        uint256 gasPrice, address gasToken, address refundReceiver, bytes signatures
    );
}

/// It has two owners, and needs both.
pub struct Safe {
    pub address: Address,
    /// By rising address, the order in which a Safe takes signatures.
    owners: [PrivateKeySigner; 2],
}

impl Safe {
    pub async fn create(chain: &Chain) -> Result<Self> {
        let mut owners = ["first Safe owner", "second Safe owner"].map(keys::named);
        owners.sort_by_key(PrivateKeySigner::address);
        let package = PACKAGE.install().await?;
        let code = |file, arguments| {
            let artifact = fs::read_to_string(package.join(file)).map_err(at(&package))?;
            Creation::new(file, &artifact, arguments).map(|creation| creation.init_code)
        };
        let singleton = chain.create(&owners[0], code(SINGLETON, Vec::new())?).await?;
        let address = chain.create(&owners[0], code(PROXY, singleton.abi_encode())?).await?;
        let setup = setupCall {
            owners: owners.iter().map(PrivateKeySigner::address).collect(),
            threshold: U256::from(owners.len()),
            fallbackHandler: chain.create(&owners[0], code(HANDLER, Vec::new())?).await?,
            ..Default::default()
        };
        chain.transact(&owners[0], address, setup).await?;
        Ok(Self { address, owners })
    }

    /// Fails if the call does.
    pub async fn execute(&self, chain: &Chain, to: Address, data: Bytes) -> Result<()> {
        let nonce = chain.read(self.address, nonceCall {}).await?;
        let proposed = getTransactionHashCall { to, data: data.clone(), nonce, ..Default::default() };
        let signatures = self.approve(chain, chain.read(self.address, proposed).await?).await?;
        let call = execTransactionCall { to, data, signatures, ..Default::default() };
        chain.transact(&self.owners[0], self.address, call).await.map(drop)
    }

    /// What its `isValidSignature` takes for this digest, on this chain.
    pub async fn sign(&self, chain: &Chain, digest: B256) -> Result<Bytes> {
        let hash = chain.read(self.address, getMessageHashCall { message: digest.into() }).await?;
        self.approve(chain, hash).await
    }

    async fn approve(&self, chain: &Chain, hash: B256) -> Result<Bytes> {
        let mut signatures = Vec::new();
        for owner in &self.owners {
            chain.transact(owner, self.address, approveHashCall { hash }).await?;
            // A `v` of 1 points to the approval of the owner in `r`.
            signatures.extend((owner.address(), U256::ZERO).abi_encode().into_iter().chain([1]));
        }
        Ok(signatures.into())
    }
}
