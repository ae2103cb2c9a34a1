//! What the relayer and the command line both do with a cluster.

mod error;
mod fate;
mod fees;
mod history;
mod keypair;
mod payer;
mod payment;
mod reading;
mod rpc;
mod standing;

pub use error::{Error, Rejection, Result, Unfit};
pub use fate::Fate;
pub use history::{BalanceChange, History};
pub use keypair::{Keypair, NotAKeypair};
pub use payer::{Payer, SignedTransaction};
pub use payment::Payment;
pub use reading::{Holding, SOL_DECIMALS, Snapshot};
pub use rpc::{Account, Rpc};
pub use standing::Standing;
