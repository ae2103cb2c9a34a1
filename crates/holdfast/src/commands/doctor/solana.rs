//! The Solana node, the vault program and the payer.

use alloy::primitives::U256;
use holdfast_protocol::input;
use holdfast_server::SolanaConfig;
use holdfast_solana::client::{Error, Rpc, SOL_DECIMALS};

use super::{Check, Finding};

pub async fn examine(config: &SolanaConfig) -> Vec<Finding> {
    let (check, payer) = (Check("solana"), config.payer.address());
    let asked = async {
        let rpc = Rpc::new(config.rpc.clone())?;
        rpc.check_site(&config.site).await?;
        rpc.lamports(payer, 0).await
    };
    let lamports = match asked.await {
        Ok(lamports) => lamports,
        Err(error @ Error::WrongProgram(..)) => {
            return vec![check.fault(
                error,
                "Deploy the program as docs/solana.md describes, or correct `solana.program`.",
            )];
        }
        Err(error) => {
            return vec![check.fault(error, "Start that node, or correct `solana.rpc` or `solana.cluster`.")];
        }
    };

    let sol = |lamports: u64| input::format_amount(U256::from(lamports), SOL_DECIMALS);
    let (funds, detail) = (Check("solana payer"), format!("{payer} has {} SOL", sol(lamports)));
    let remedy = format!("Send it SOL. One day may cost {}.", sol(config.budget.overall));
    let funds = match lamports {
        0 => funds.fault(detail, remedy),
        few if few < config.budget.overall => funds.warning(detail, remedy),
        _ => funds.ok(detail),
    };
    vec![check.ok("the program is this release's, and nobody can upgrade it"), funds]
}
