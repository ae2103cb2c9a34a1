//! A ceremony is 32 random bytes, which name it and make its challenge.

use holdfast_store::Purpose;

use crate::{AuthError, Authenticator, random, webauthn};

/// In seconds.
pub const CEREMONY_LIFETIME: u32 = 10 * 60;
pub(crate) const TIMEOUT_MS: u32 = CEREMONY_LIFETIME * 1000;

impl Authenticator {
    pub(crate) async fn open_ceremony(
        &self,
        purpose: Purpose,
        username: &str,
        now: u64,
    ) -> Result<[u8; 32], AuthError> {
        let id = random()?;
        let mut write = self.store.write().await?;
        write.open_ceremony(id.into(), purpose, username, now + u64::from(CEREMONY_LIFETIME)).await?;
        write.commit().await?;
        Ok(id)
    }

    /// Spends the ceremony, whether or not its answer then holds. Gives its bytes and its username.
    pub(crate) async fn take_ceremony(
        &self,
        purpose: Purpose,
        name: &str,
        now: u64,
    ) -> Result<([u8; 32], String), AuthError> {
        let id = webauthn::decode("ceremony", name).ok().and_then(|id| id.try_into().ok());
        let id: [u8; 32] = id.ok_or(AuthError::UnknownCeremony)?;
        let mut write = self.store.write().await?;
        let username = write.take_ceremony(id.into(), purpose, now).await?;
        write.commit().await?;
        Ok((id, username.ok_or(AuthError::UnknownCeremony)?))
    }
}
