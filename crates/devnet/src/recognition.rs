//! Tells development keys and stand-ins from real ones, so that `holdfast serve` can refuse them.

use alloy::primitives::{Address, address};
use alloy::signers::local::PrivateKeySigner;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, BufReader};
use tokio::net::TcpStream;
use url::Url;

use crate::artifact::{Creation, stand_in};
use crate::{bridge, keys, mailbox, venue};

/// The keys that `holdfast dev` uses.
const NAMES: [&str; 15] = [
    "authenticator",
    "bridge owner",
    "co-signer",
    "council",
    "first attester",
    "next co-signer",
    "operations",
    "relayer",
    "relayer fees",
    "revenue pool",
    "second attester",
    "settler",
    "trading fee pool",
    "USDC issuer",
    "venue owner",
];

/// The first accounts of the mnemonic "test test … junk": anvil gives out ten of them, and Hardhat twenty.
const ANVIL_ACCOUNTS: [Address; 20] = [
    address!("0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266"),
    address!("0x70997970C51812dc3A010C7d01b50e0d17dc79C8"),
    address!("0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC"),
    address!("0x90F79bf6EB2c4f870365E785982E1f101E93b906"),
    address!("0x15d34AAf54267DB7D7c367839AAf71A00a2C6A65"),
    address!("0x9965507D1a55bcC2695C58ba16FB37d819B0A4dc"),
    address!("0x976EA74026E726554dB657fA54763abd0C3a0aa9"),
    address!("0x14dC79964da2C08b23698B3D3cc7Ca32193d9955"),
    address!("0x23618e81E3f5cdF7f54C3d65f7FBc0aBf5B21E8f"),
    address!("0xa0Ee7A142d267C1f36714E4a8F75612F20a79720"),
    address!("0xBcd4042DE499D14e55001CcbB24a551F3b954096"),
    address!("0x71bE63f3384f5fb98995898A86B02Fb2426c5788"),
    address!("0xFABB0ac9d68B0B445fB7357272Ff202C5651694a"),
    address!("0x1CBd3b2770909D4e10f157cABC84C7264073C9Ec"),
    address!("0xdF3e18d64BC6A983f673Ab319CCaE4f1a57C7097"),
    address!("0xcd3B766CCDd6AE721141F452C550Ca635964ce71"),
    address!("0x2546BcD3c84621e976D8185a91A922aE77ECEc30"),
    address!("0xbDA5747bFD65F08deb54cb465eB87D40e51B197E"),
    address!("0xdD2FD4581271e230360230F9337D5c0430Bf44C0"),
    address!("0x8626f6940E2eb28930eFb4CeF49B2d1F2C9C1199"),
];

const STAND_INS: [&str; 7] = [
    stand_in!("MessageTransmitterV2"),
    stand_in!("PerpsMarket"),
    stand_in!("PriceFeed"),
    stand_in!("SpotMarket"),
    stand_in!("SynthToken"),
    stand_in!("TokenMessengerV2"),
    stand_in!("TokenMinterV2"),
];
/// Less code than this could occur in a stand-in's by chance.
const SHORTEST_CODE: usize = 256;
const MAX_GREETING_BYTES: u64 = 512;

pub fn is_known_address(address: Address) -> bool {
    ANVIL_ACCOUNTS.contains(&address) || NAMES.into_iter().any(|name| keys::named(name).address() == address)
}

/// Also one that was typed: a small number, or one byte over and over.
pub fn is_known_key(key: &PrivateKeySigner) -> bool {
    let bytes = key.to_bytes();
    is_known_address(key.address()) || bytes[..16].iter().all(|byte| *byte == bytes[0])
}

/// By its address on the development chains, or by its code anywhere.
pub fn is_stand_in(address: Address, code: &[u8]) -> bool {
    let venue = venue::settings();
    let is_made_by = |artifact: &str| {
        let creation = Creation::new("", artifact, Vec::new()).map(|it| it.init_code).unwrap_or_default();
        // The creation code holds the contract's own, with zeros where its immutables go.
        let matches =
            |window: &[u8]| window.iter().zip(code).all(|(ours, found)| ours == found || *ours == 0);
        creation.windows(code.len()).any(matches)
    };
    [bridge::messenger(), venue.perps, venue.spot, venue.usd].contains(&address)
        || code.len() >= SHORTEST_CODE && STAND_INS.into_iter().any(is_made_by)
}

/// By its greeting, since a real mail server may be on loopback too.
pub async fn is_mailbox(smtp_url: &str) -> bool {
    let greeting = async {
        let url = Url::parse(smtp_url).ok().filter(|url| url.scheme() == "smtp")?;
        let stream = TcpStream::connect(format!("{}:{}", url.host_str()?, url.port()?)).await.ok()?;
        let mut line = String::new();
        BufReader::new(stream.take(MAX_GREETING_BYTES)).read_line(&mut line).await.ok().map(|_| line)
    };
    greeting.await.is_some_and(|line| line.contains(mailbox::HOST_NAME))
}
