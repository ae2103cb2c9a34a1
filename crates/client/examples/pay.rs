// With `holdfast dev` running: cargo run -p holdfast-client --example pay [API]

use std::error::Error;
use std::time::Duration;

use alloy_primitives::{Address, B256, U256};
use holdfast_client::Client;
use holdfast_protocol::{Authority, Call, Key, KeyImage, Role, Signature};

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let api = std::env::args().nth(1).unwrap_or_else(|| "http://127.0.0.1:8080".into());
    let transaction = pay(&Client::new(api.parse()?)?, Address::repeat_byte(0x11)).await?;
    println!("paid in {transaction}");
    Ok(())
}

/// Opens an account, takes 100 test USDC, and sends 12.50 of it.
pub async fn pay(client: &Client, recipient: Address) -> Result<B256, Box<dyn Error>> {
    let config = client.config().await?;
    let chain = config.chains.last().ok_or("the operator serves no chain")?;

    // The address follows from the first keys, so it need not be taken from the server.
    let mut passkey = client.new_passkey().await?;
    let first_keys = KeyImage::new(1, [Key::passkey(Role::Sudo, &passkey.public_key())])?;
    let account = config.contracts.origin(first_keys.clone()).address();
    client.register_account(first_keys).await?;
    client.faucet(chain.chain_id, account, U256::from(100_000_000)).await?;

    let calls = vec![Call::transfer(chain.usdc, recipient, U256::from(12_500_000))];
    let operation = client.prepare(chain.chain_id, account, (Authority::Owner, Address::ZERO), calls).await?;
    let digest = operation.digest(account, chain.chain_id);
    let (_, history) = client.checked_account(account).await?;
    let signature = Signature::new(history.keys(), [passkey.prove(digest)?])?;

    client.submit_operation(chain.chain_id, account, operation, &signature).await?;
    Ok(client.wait_for_operation(digest, Duration::from_secs(120)).await?)
}
