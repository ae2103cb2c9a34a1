//! A new user, whose MFA and Recovery keys the nodes make.

use alloy_primitives::Address;
use holdfast_api::Intent;
use holdfast_keys::{Binding, FactorGuard, Guard, NewEnrolment};
use holdfast_protocol::{Key, KeyError, KeyKind, Role};
use holdfast_store::NewUser;

use super::flow::{State, new_id};
use super::user::Enrolled;
use super::{Mfa, MfaError, Result};
use crate::AuthError;
use crate::username::Username;

impl Mfa {
    /// Gives the username, and the first keys other than the nodes'.
    pub(super) async fn check_sign_up(&self, intent: &Intent) -> Result<(Username, Vec<Key>)> {
        let Intent::SignUp { username, browser_key, rescue_key, recovery_address } = intent else {
            return Err(MfaError::InvalidRequest("the flow is not a sign-up"));
        };
        if browser_key.is_zero() {
            return Err(AuthError::from(KeyError::ZeroId).into());
        }
        let mut keys = self.auth.other_first_keys(*rescue_key, *recovery_address)?;
        keys.push(Key::new(Role::Browser, KeyKind::P256, *browser_key));
        Ok((self.auth.free_username(username).await?, keys))
    }

    pub(super) async fn sign_up(&self, state: &State, now: u64) -> Result<Address> {
        let (username, keys) = self.check_sign_up(&state.intent).await?;
        // Only now may it be told: the code has shown that the address is the caller's.
        if self.store.mfa_account(state.lookup).await?.is_some() {
            return Err(MfaError::EmailTaken);
        }
        let ids = state.proved.keys().map(|kind| Ok((*kind, new_id()?))).collect::<Result<Vec<_>>>()?;
        let (factory, startup) = (self.auth.deployment.factory, self.auth.deployment.startup);
        let request = NewEnrolment {
            account: Binding::New { factory, startup, keys: keys.clone() },
            guard: Guard::Factors(FactorGuard::new(self.new_subject()?, ids.clone())),
        };
        let user = Enrolled::new(self.nodes.create(&request).await?)?;

        let account = user.enrolment.account;
        let row = NewUser {
            account,
            first_keys: &user.enrolment.first_keys(&keys)?,
            username: username.as_str(),
            folded: &username.folded(),
            shape: &username.shape(),
        };
        let mut write = self.store.write().await?;
        write.add_user(&row, now).await?.map_err(AuthError::from)?;
        write.add_mfa_user(&user.row()).await?;
        for ((_, id), proved) in ids.iter().zip(state.proved.values()) {
            self.keep_factor(&mut write, account, (id, proved), None, now).await?;
        }
        // A recovery must be rejected in time, so its notice is mailed from the start.
        write.replace_email(account, state.email.as_deref()).await?;
        write.commit().await?;
        Ok(account)
    }
}
