//! A user's enrolment, which the key nodes keep, and the secrets of its factors, which are kept here.

use alloy_primitives::{Address, U256};
use holdfast_api::{EnrolledFactor, NodeKey, PolicyVersion, Security};
use holdfast_keys::{Binding, Enrolment, Error, FactorGuard, Guard, NewEnrolment, Purpose, Refusal};
use holdfast_policy::{Activity, FactorKind, Factors, Policy, Standing};
use holdfast_store::{MfaUser, StoredFactor, Write};

use super::factors::{Proved, Secret};
use super::{Mfa, MfaError, Result};

pub struct Enrolled {
    pub enrolment: Enrolment,
    pub guard: FactorGuard,
}

pub struct KeptFactor {
    pub id: String,
    pub secret: Secret,
    pub added_at: u64,
}

pub fn purpose(key: NodeKey) -> Purpose {
    match key {
        NodeKey::Mfa => Purpose::Mfa,
        NodeKey::Recovery => Purpose::Recovery,
    }
}

impl Enrolled {
    pub fn new(enrolment: Enrolment) -> Result<Self> {
        let Guard::Factors(guard) = enrolment.guard.clone() else { return Err(MfaError::NotMfa) };
        Ok(Self { enrolment, guard })
    }

    pub fn row(&self) -> MfaUser {
        let Enrolment { account, version, .. } = self.enrolment;
        MfaUser { account, enrolment: self.enrolment.id(), version, policy: self.guard.policy }
    }
}

impl Mfa {
    pub async fn security(&self, account: Address) -> Result<Security> {
        let user = self.enrolled(account).await?;
        let value = self.ledger.value(account).await?;
        let mut factors: Vec<_> = (self.factors(account).await?.into_iter())
            .map(|it| EnrolledFactor {
                kind: it.secret.kind(),
                label: it.secret.label(),
                added_at: it.added_at,
            })
            .collect();
        factors.sort_by_key(|factor| factor.kind);
        let describe =
            |policy: &Policy| PolicyVersion { name: policy.name.into(), hash: policy.hash().into() };
        Ok(Security {
            standing: standing(user.guard.enrolled(), value),
            value,
            factors,
            keys: user.enrolment.account_keys()?,
            policy: describe(user.guard.pinned()?),
            previous_policy: user
                .guard
                .previous_policy
                .and_then(|hash| Policy::with_hash(&hash))
                .map(describe),
            policies: Policy::ALL.iter().map(describe).collect(),
        })
    }

    /// Refuses what the account's value does not allow at its level. Accounts of other types always pass.
    pub async fn enforce(&self, account: Address, activity: Activity) -> Result<()> {
        let factors = self.factors(account).await?;
        if factors.is_empty() {
            return Ok(());
        }
        let enrolled = factors.iter().map(|factor| factor.secret.kind().factor()).collect();
        let standing = standing(enrolled, self.ledger.value(account).await?);
        if standing.allows(activity) {
            Ok(())
        } else {
            Err(MfaError::LevelTooLow { enforced: standing.enforced })
        }
    }

    /// Asks the nodes, and catches up with a change whose outcome was never learnt here.
    pub(super) async fn enrolled(&self, account: Address) -> Result<Enrolled> {
        let seen = self.store.mfa_user(account).await?.ok_or(MfaError::NotMfa)?;
        let enrolment = match self.nodes.enrolment(seen.enrolment).await {
            Err(Error::Refused(Refusal::UnknownEnrolment)) if self.replaces_lost_service => {
                self.enrol_again(&seen).await?
            }
            other => other?,
        };
        let user = Enrolled::new(enrolment)?;
        if user.enrolment.id() == seen.enrolment {
            if user.enrolment.version > seen.version {
                self.follow(&seen, &user).await?;
            }
        } else if !self.follow(&seen, &user).await? {
            // Another request made new keys first, and those are the user's.
            let seen = self.store.mfa_user(account).await?.ok_or(MfaError::NotMfa)?;
            return Enrolled::new(self.nodes.enrolment(seen.enrolment).await?);
        }
        Ok(user)
    }

    pub(super) async fn follow(&self, seen: &MfaUser, user: &Enrolled) -> Result<bool> {
        let ids: Vec<&str> = user.guard.factors.values().map(String::as_str).collect();
        let mut write = self.store.write().await?;
        let advanced = write.advance_mfa_user(seen, &user.row(), &ids).await?;
        write.commit().await?;
        Ok(advanced)
    }

    /// New keys under the same factors and policy. They gain nothing until the Browser key puts them in the account.
    async fn enrol_again(&self, seen: &MfaUser) -> Result<Enrolment> {
        let factors = self.factors(seen.account).await?.into_iter().map(|it| (it.secret.kind(), it.id));
        let guard = FactorGuard { policy: seen.policy, ..FactorGuard::new(self.new_subject()?, factors) };
        let request = NewEnrolment {
            account: Binding::Existing { address: seen.account },
            guard: Guard::Factors(guard),
        };
        Ok(self.nodes.create(&request).await?)
    }

    async fn factors(&self, account: Address) -> Result<Vec<KeptFactor>> {
        (self.store.factors(account).await?.into_iter())
            .map(|StoredFactor { id, sealed, added_at }| {
                Ok(KeptFactor { secret: self.vault.open(&place(account, &id), &sealed)?, id, added_at })
            })
            .collect()
    }

    /// For no account it asks the database all the same, and finds nothing.
    pub(super) async fn factor(
        &self,
        account: Option<Address>,
        kind: FactorKind,
    ) -> Result<Option<KeptFactor>> {
        Ok(self.factors(account.unwrap_or_default()).await?.into_iter().find(|it| it.secret.kind() == kind))
    }

    pub(super) async fn keep_factor(
        &self,
        write: &mut Write,
        account: Address,
        (id, proved): (&str, &Proved),
        pending_for: Option<u32>,
        now: u64,
    ) -> Result<()> {
        let sealed = self.vault.seal(&place(account, id), &proved.secret)?;
        let lookup = proved.secret.email().map(|address| self.vault.email_lookup(address));
        let factor = StoredFactor { id: id.into(), sealed, added_at: now };
        let is_free = write.add_factor(account, &factor, lookup, proved.counter, pending_for).await?;
        if is_free { Ok(()) } else { Err(MfaError::EmailTaken) }
    }
}

fn place(account: Address, id: &str) -> String {
    format!("factor {account} {id}")
}

fn standing(enrolled: Factors, value: U256) -> Standing {
    Standing::new(enrolled, value.saturating_to())
}
