//! The one function that decides, for live requests and for the analysis.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Action, Factor, Factors, Policy, Quorum, Rules, Worth};

/// A refusal. Any one set in `enough`, added to what was shown, would pass.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub struct Shortfall {
    /// The smallest first. It is empty if nothing would do.
    pub enough: Vec<Factors>,
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |set: &Factors| set.iter().map(|factor| factor.to_string()).collect::<Vec<_>>();
        let ways: Vec<String> = self.enough.iter().map(|set| listed(set).join(" and ")).collect();
        if ways.is_empty() {
            return f.write_str("the policy does not allow this at the account's level");
        }
        write!(f, "this also needs {}", ways.join(", or "))
    }
}

impl Policy {
    /// Only the security methods in `enrolled` matter, since every user has the other factors.
    pub fn decide(&self, action: Action, enrolled: Factors, shown: Factors) -> Result<(), Shortfall> {
        if self.permits(action, enrolled, shown) {
            return Ok(());
        }
        let missing = enrolled.plus(Factors::BASIC).minus(shown);
        let enough = missing.minimal_subsets(|more| self.permits(action, enrolled, shown.plus(more)));
        Err(Shortfall { enough })
    }

    pub(crate) fn permits(&self, action: Action, enrolled: Factors, shown: Factors) -> bool {
        let (rules, level) = (&self.rules, enrolled.level());
        let shown = shown.within(enrolled.plus(Factors::BASIC));
        let second_factors = shown.without(Factor::Device).without(Factor::Credentials);
        let is_logged_in =
            shown.has(Factor::Credentials) && rules.worth.of(second_factors, level) >= rules.log_in[level];
        let rule = match action {
            Action::LogIn => return is_logged_in,
            Action::ResetPassword => &rules.reset_password,
            Action::ChangeEmail => &rules.change_email,
            Action::AddMethod => &rules.add_method,
            Action::ReplaceMethod => &rules.replace_method,
            Action::RemoveMethod => &rules.remove_method,
            Action::ChangeSigner => &rules.change_signer,
            Action::ChangePolicy => &rules.change_policy,
            Action::Sign => &rules.sign,
        };
        let counted = if is_logged_in { shown } else { shown.without(Factor::Device) };
        (is_logged_in || !rule.needs_login)
            && rules.worth.of(counted, level) >= rule.points[level]
            && rules.has_quorum(rule.quorum[level], enrolled.within(Factors::METHODS), shown)
    }
}

impl Rules {
    fn has_quorum(&self, quorum: Quorum, methods: Factors, shown: Factors) -> bool {
        let missing = methods.minus(shown);
        let missing_mfa = missing.within(Factors::MFA_METHODS);
        let has_share = match quorum {
            Quorum::None => return true,
            Quorum::Reset => return shown.has(Factor::Email) && missing.count() <= 1,
            Quorum::Strict => missing_mfa.count() == 0,
            Quorum::RelaxedOne => missing.count() <= 1,
            Quorum::RelaxedTwo => missing_mfa.count() <= 1,
        };
        let email_serves = self.email_bypasses_lone_signer || methods != Factors::of(&[Factor::Signer]);
        shown.has(Factor::Signer) || email_serves && shown.has(Factor::Email) && has_share
    }
}

impl Worth {
    fn of(&self, factors: Factors, level: usize) -> u32 {
        let points = |factor| match factor {
            Factor::Device => self.device[level],
            Factor::Credentials => self.credentials[level],
            Factor::Email => self.email[level],
            Factor::Signer => self.signer[level],
            Factor::Sms | Factor::Totp | Factor::Passkey => self.mfa_method[level],
        };
        factors.iter().map(points).sum()
    }
}
