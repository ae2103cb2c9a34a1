//! Keys that a key service holds: the wallets of XIP-23's mode, and Rescue keys.

use alloy_primitives::Address;
use holdfast_api::{
    FinishSignUp, FinishWalletSignature, KeyProof, RegistrationCeremony, RescueKey, RescueLock, RescueUnlock,
    Session, SignWithRescueKey, SocialTicket, StartRegistration, StartSocialSignIn, StartWalletSignature,
    WalletChallenge,
};
use holdfast_protocol::{KeyImage, Proof, Role, Signable, Signature, SolanaOperation};

use crate::{Client, Error, SoftwarePasskey};

impl Client {
    /// Like [`Client::sign_up`], but the operator's key service holds the Sudo key, and so the funds.
    pub async fn sign_up_with_wallets(
        &self,
        username: &str,
        passkey: &SoftwarePasskey,
        rescue_key: Option<Address>,
        recovery_address: Option<Address>,
    ) -> Result<Session, Error> {
        let started: RegistrationCeremony =
            self.post("signup/start", &StartRegistration { username: username.into() }).await?;
        let (ceremony, credential) = (started.ceremony, passkey.register(&started.public_key)?);
        let request = FinishSignUp { ceremony, credential, rescue_key, recovery_address };
        self.post("wallets/signup/finish", &request).await
    }

    /// With the Sudo or the Operations wallet of the session's account.
    pub async fn sign_with_wallet(
        &self,
        passkey: &mut SoftwarePasskey,
        wallet: Role,
        message: &Signable,
    ) -> Result<Signature, Error> {
        self.ask_wallet(passkey, StartWalletSignature { wallet, ed25519: false, message: message.clone() })
            .await
    }

    /// With the Sudo wallet's Ed25519 key, once a change has added that to the account.
    pub async fn sign_with_solana_wallet(
        &self,
        passkey: &mut SoftwarePasskey,
        operation: SolanaOperation,
    ) -> Result<Signature, Error> {
        let message = Signable::SolanaOperation { operation };
        self.ask_wallet(passkey, StartWalletSignature { wallet: Role::Sudo, ed25519: true, message }).await
    }

    async fn ask_wallet(
        &self,
        passkey: &mut SoftwarePasskey,
        request: StartWalletSignature,
    ) -> Result<Signature, Error> {
        let account = self.session().await?.account;
        let (_, history) = self.checked_account(account).await?;
        // The server picks the challenge, which for a key of the account could be an operation's digest.
        if history.keys().find(Role::Sudo, passkey.id()).is_some() {
            return Err(Error::Passkey("it is a key of the account, and unlocks no wallet".into()));
        }
        let message = &request.message;
        let WalletChallenge { challenge, .. } = self.post("wallets/signatures/start", &request).await?;
        let assertion = passkey.assert(&challenge);
        let request = FinishWalletSignature { credential: passkey.credential(&assertion) };
        checked(self.post("wallets/signatures/finish", &request).await?, history.keys(), account, message)
    }

    /// For the session's account. It counts once a change adds it.
    pub async fn create_rescue_key(&self, lock: &RescueLock) -> Result<RescueKey, Error> {
        self.post("rescue-keys", lock).await
    }

    /// For a [`RescueLock`] or a [`RescueUnlock`].
    pub async fn start_social_rescue(&self, provider: &str) -> Result<SocialTicket, Error> {
        self.post("rescue-keys/social", &StartSocialSignIn { provider: provider.into() }).await
    }

    /// Needs no session.
    pub async fn sign_with_rescue_key(
        &self,
        account: Address,
        key: Address,
        message: &Signable,
        unlock: RescueUnlock,
    ) -> Result<Signature, Error> {
        let (_, history) = self.checked_account(account).await?;
        let request = SignWithRescueKey { account, key, message: message.clone(), unlock };
        checked(self.post("rescue-keys/signatures", &request).await?, history.keys(), account, message)
    }
}

/// What a Solana wallet signs, to unlock a Rescue key for one message.
pub fn rescue_text(account: Address, message: &Signable) -> String {
    format!("Holdfast: unlock the Rescue key\nAccount: {account}\nDigest: {}", message.digest(account))
}

fn checked(
    KeyProof { key, proof }: KeyProof,
    keys: &KeyImage,
    account: Address,
    message: &Signable,
) -> Result<Signature, Error> {
    let signature = Signature::new(keys, [(key, Proof::Signature(proof))])?;
    signature.verify(message.digest(account)).map_err(|_| Error::Dishonest("it signed another message"))?;
    Ok(signature)
}
