//! What the relayer and `holdfast exit` both do with a cluster.

mod error;
mod history;
mod keypair;
mod payer;
mod payment;
mod reading;
mod rpc;
mod standing;

pub use error::{Error, Rejection, Result, Unfit};
pub use history::{BalanceChange, History};
pub use keypair::{Keypair, NotAKeypair};
pub use payer::{Fate, Payer, SignedTransaction};
pub use payment::Payment;
pub use reading::{Holding, SOL_DECIMALS, Snapshot};
pub use rpc::{Account, Rpc};
pub use standing::Standing;
