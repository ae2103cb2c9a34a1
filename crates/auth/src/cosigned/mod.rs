//! Users of the `cosigned` type. Their key signs them in, and only their email has anything co-signed.

mod codes;

use alloy_primitives::{Address, B256, eip191_hash_message};
use holdfast_api::{
    AccountType, CodeAnswer, CodeRequest, CosignedSignIn, CosignedSignUp, Session, key_proof_text,
};
use holdfast_protocol::cosigned::first_keys;
use holdfast_protocol::{KeyImage, Message, Proof, Role};
use holdfast_store::{CosignedSession, NewUser};

pub use self::codes::APPROVAL_LIFETIME;
use self::codes::{MAX_DESCRIPTION, Purpose, UNANSWERED_PER_HOUR, WRONG_PER_DAY};
use crate::email::parse_address;
use crate::username::Username;
use crate::{AuthError, Authenticator, SESSION_LIFETIME, SessionToken, random, webauthn};

#[derive(Debug, thiserror::Error)]
pub enum CosignedError {
    #[error("That signature is not from the account's key, or is for something else.")]
    WrongKey,
    #[error("That key has a co-signed account already. Sign in.")]
    KeyTaken,
    #[error("The account is not co-signed by this operator.")]
    NotCosigned,
    #[error("That code was sent for another kind of request.")]
    OtherPurpose,
    #[error("The request takes more than {MAX_DESCRIPTION} bytes to describe, which is too long for a mail.")]
    TooLong,
    #[error("{UNANSWERED_PER_HOUR} codes have gone unanswered within an hour. Try again later.")]
    TooManyCodes,
    #[error("{WRONG_PER_DAY} wrong codes were given within a day. Try again tomorrow.")]
    TooManyGuesses,
    #[error(transparent)]
    Auth(#[from] AuthError),
}

impl From<holdfast_store::Error> for CosignedError {
    fn from(error: holdfast_store::Error) -> Self {
        Self::Auth(error.into())
    }
}

/// What a user has confirmed, and the co-signer may sign.
pub struct Approval {
    pub account: Address,
    pub digest: B256,
    pub chain_id: Option<u64>,
}

impl Authenticator {
    pub async fn start_cosigned_sign_up(
        &self,
        request: &CosignedSignUp,
        now: u64,
    ) -> Result<CodeRequest, CosignedError> {
        let username = self.free_username(&request.username).await?.as_str().to_owned();
        let email = parse_address(&request.email).ok_or(AuthError::InvalidEmail)?;
        let (key, previous) = (request.key, self.cosigned_keys(request.key)?);
        if self.key_behind(&request.ceremony, Some(&request.email), &request.signature, now).await? != key {
            return Err(CosignedError::WrongKey);
        }
        let account = self.deployment.origin(previous.clone()).address();
        if self.store.code_email(account).await?.is_some() {
            return Err(CosignedError::KeyTaken);
        }

        let mut description = format!("Create the account {username:?}, with the key {key}.");
        let mut first_change = None;
        if let Some(change) = request.first_change {
            let (rescue_key, to) = (change.rescue_key, change.recovery_address);
            if to == key {
                // Whoever stole the key would wait there for the funds.
                return Err(AuthError::RecoveryAddress("the account's own key").into());
            }
            let added = self.other_first_keys(Some(rescue_key), Some(to))?;
            let keys = previous.changed(&added, &[]).map_err(AuthError::from)?;
            first_change =
                Some(Message::Change { version: 0, previous: &previous, keys: &keys }.digest(account));
            description += &format!(
                "\nAdd the Operations key {} and the Rescue key {rescue_key}.\nSet the recovery address {to}, for good.",
                self.operations_key
            );
        }
        let purpose = Purpose::SignUp { username, email: email.clone(), key, first_change };
        self.mail_codes(account, &[&email], purpose, description, now).await
    }

    /// Also gives the digest of the first change, if one was asked for.
    pub async fn finish_cosigned_sign_up(
        &self,
        answer: &CodeAnswer,
        now: u64,
    ) -> Result<(SessionToken, Session, Option<B256>), CosignedError> {
        let (mut write, account, Purpose::SignUp { username, email, key, first_change }) =
            self.check_code(answer, now).await?
        else {
            return Err(CosignedError::OtherPurpose);
        };
        if self.store.code_email(account).await?.is_some() {
            return Err(CosignedError::KeyTaken);
        }
        let name = Username::parse(&username).map_err(AuthError::from)?;
        let (first_keys, folded, shape) = (&self.cosigned_keys(key)?, &name.folded(), &name.shape());
        let user = NewUser { account, first_keys, username: &username, folded, shape };
        if !write.add_cosigned_user(&user, &email, now).await? {
            return Err(AuthError::UsernameTaken.into());
        }
        write.replace_email(account, Some(&email)).await?;
        write.commit().await?;
        let (token, session) = self.open_cosigned_session(account, username, key, now).await?;
        Ok((token, session, first_change))
    }

    /// Any Sudo key of the account may, so it goes on working after a change of signers.
    pub async fn cosigned_sign_in(
        &self,
        request: &CosignedSignIn,
        now: u64,
    ) -> Result<(SessionToken, Session), CosignedError> {
        let key = self.key_behind(&request.ceremony, None, &request.signature, now).await?;
        let folded = Username::parse(&request.username).map_err(AuthError::from)?.folded();
        let (account, username) = self.store.user_named(&folded).await?.ok_or(AuthError::UnknownUser)?;
        self.code_email(account).await?;
        if !self.is_sudo(account, key).await? {
            return Err(CosignedError::WrongKey);
        }
        Ok(self.open_cosigned_session(account, username, key, now).await?)
    }

    /// With the key that signed in. It holds only while that is a Sudo key.
    pub async fn cosigned_session(
        &self,
        token: &SessionToken,
        now: u64,
    ) -> Result<Option<(Session, Address)>, AuthError> {
        let Some(stored) = self.store.cosigned_session(token.hash(), now).await? else { return Ok(None) };
        let key = stored.key;
        Ok(self.is_sudo(stored.account, key).await?.then(|| (shown(stored), key)))
    }

    /// Mails a code for `approval`, which `description` must put into words.
    pub async fn ask_approval(
        &self,
        approval: Approval,
        description: String,
        now: u64,
    ) -> Result<CodeRequest, CosignedError> {
        let Approval { account, digest, chain_id } = approval;
        let email = self.code_email(account).await?;
        self.mail_codes(account, &[&email], Purpose::Sign { digest, chain_id }, description, now).await
    }

    pub async fn approve(&self, answer: &CodeAnswer, now: u64) -> Result<Approval, CosignedError> {
        let (write, account, Purpose::Sign { digest, chain_id }) = self.check_code(answer, now).await? else {
            return Err(CosignedError::OtherPurpose);
        };
        write.commit().await?;
        Ok(Approval { account, digest, chain_id })
    }

    /// The old address must agree, and the new one must work.
    pub async fn start_code_email(
        &self,
        account: Address,
        email: &str,
        now: u64,
    ) -> Result<CodeRequest, CosignedError> {
        let old = self.code_email(account).await?;
        let email = parse_address(email).ok_or(AuthError::InvalidEmail)?;
        let description = format!(
            "Send all further codes to {email}. Whoever reads them there can approve anything.\n\
             Both addresses get a code: give the old one's, followed by the new one's."
        );
        self.mail_codes(account, &[&old, &email], Purpose::Email { email: email.clone() }, description, now)
            .await
    }

    pub async fn finish_code_email(&self, answer: &CodeAnswer, now: u64) -> Result<(), CosignedError> {
        let (mut write, account, Purpose::Email { email }) = self.check_code(answer, now).await? else {
            return Err(CosignedError::OtherPurpose);
        };
        write.set_code_email(account, &email).await?;
        write.replace_email(account, Some(&email)).await?;
        Ok(write.commit().await?)
    }

    async fn code_email(&self, account: Address) -> Result<String, CosignedError> {
        self.store.code_email(account).await?.ok_or(CosignedError::NotCosigned)
    }

    fn cosigned_keys(&self, key: Address) -> Result<KeyImage, AuthError> {
        Ok(first_keys(key, self.deployment.co_signer)?)
    }

    async fn is_sudo(&self, account: Address, key: Address) -> Result<bool, AuthError> {
        Ok((self.keys_of)(account).await?.find(Role::Sudo, key).is_some())
    }

    /// Spends the ceremony.
    async fn key_behind(
        &self,
        ceremony: &str,
        email: Option<&str>,
        signature: &[u8],
        now: u64,
    ) -> Result<Address, CosignedError> {
        self.take_ceremony(holdfast_store::Purpose::SignIn, ceremony, now).await?;
        let hash = eip191_hash_message(key_proof_text(&self.rp_id, ceremony, email));
        Proof::from_wallet(signature)
            .ok()
            .and_then(|proof| proof.ecdsa_signer(hash))
            .ok_or(CosignedError::WrongKey)
    }

    async fn open_cosigned_session(
        &self,
        account: Address,
        username: String,
        key: Address,
        now: u64,
    ) -> Result<(SessionToken, Session), AuthError> {
        let token = SessionToken(webauthn::encode(&random::<32>()?));
        let session =
            CosignedSession { account, username, key, expires_at: now + u64::from(SESSION_LIFETIME) };
        let mut write = self.store.write().await?;
        write.open_cosigned_session(token.hash(), &session, now).await?;
        write.commit().await?;
        Ok((token, shown(session)))
    }
}

fn shown(CosignedSession { account, username, expires_at, .. }: CosignedSession) -> Session {
    Session { username, account, account_type: AccountType::Cosigned, passkeys: Vec::new(), expires_at }
}
