//! What depends on time or on stored state, against SQLite.

use alloy_primitives::{Address, U256};
use holdfast_api::{FinishSignIn, FinishSignUp, Session};
use holdfast_auth::{
    AuthError, Authenticator, CEREMONY_LIFETIME, CODE_LIFETIME, Refusal, SESSION_LIFETIME, SessionToken,
};
use holdfast_client::SoftwarePasskey;
use holdfast_protocol::deployment::DeploymentSettings;
use holdfast_store::{MAX_CEREMONIES, Purpose, Store};
use tempfile::TempDir;

use crate::{ORIGIN, RP_ID, new_passkey};

pub const NOW: u64 = 1_800_000_000;

pub struct Fixture {
    pub auth: Authenticator,
    passkey: SoftwarePasskey,
    token: SessionToken,
    pub folder: TempDir,
}

impl Fixture {
    pub async fn signed_up() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let settings = DeploymentSettings {
            council: Address::repeat_byte(1),
            admin: None,
            reserved_nonces: None,
            chains: Vec::new(),
        };
        let store = Store::open(&folder.path().join("holdfast.db")).await.unwrap();
        let auth = Authenticator {
            store: store.clone(),
            keys_of: Box::new(move |account| {
                let store = store.clone();
                Box::pin(async move { Ok(store.account(account).await?.unwrap().first_keys) })
            }),
            rp_id: RP_ID.into(),
            origin: ORIGIN.into(),
            deployment: settings.plan().deployment,
            operations_key: Address::repeat_byte(2),
        };
        let passkey = new_passkey();
        let started = auth.start_sign_up("ada", NOW).await.unwrap();
        let credential = passkey.register(&started.public_key).unwrap();
        let request =
            FinishSignUp { ceremony: started.ceremony, credential, rescue_key: None, recovery_address: None };
        let (token, _) = auth.finish_sign_up(&request, NOW).await.unwrap();
        Self { auth, passkey, token, folder }
    }

    async fn answer(&mut self) -> FinishSignIn {
        let started = self.auth.start_sign_in(NOW).await.unwrap();
        FinishSignIn {
            ceremony: started.ceremony,
            credential: self.passkey.sign_in(&started.public_key).unwrap(),
        }
    }

    async fn finish(&self, answer: &FinishSignIn, now: u64) -> Result<Session, AuthError> {
        Ok(self.auth.finish_sign_in(answer, now).await?.1)
    }

    async fn sign_in_with_counter(&mut self, counter: u32) -> Result<Session, AuthError> {
        self.passkey.counter = counter.checked_sub(1);
        let answer = self.answer().await;
        self.finish(&answer, NOW).await
    }
}

#[tokio::test]
async fn a_ceremony_expires() {
    let mut fixture = Fixture::signed_up().await;
    let (in_time, late) = (fixture.answer().await, fixture.answer().await);
    let end = NOW + u64::from(CEREMONY_LIFETIME);
    assert!(fixture.finish(&in_time, end - 1).await.is_ok());
    assert!(matches!(fixture.finish(&late, end).await, Err(AuthError::UnknownCeremony)));
}

#[tokio::test]
async fn the_oldest_ceremony_makes_room_for_a_new_one() {
    let mut fixture = Fixture::signed_up().await;
    let (oldest, second) = (fixture.answer().await, fixture.answer().await);
    let mut write = fixture.auth.store.write().await.unwrap();
    for id in 1..MAX_CEREMONIES {
        write.open_ceremony(U256::from(id).into(), Purpose::SignIn, "", NOW + 1).await.unwrap();
    }
    write.commit().await.unwrap();
    assert!(matches!(fixture.finish(&oldest, NOW).await, Err(AuthError::UnknownCeremony)));
    assert!(fixture.finish(&second, NOW).await.is_ok());
}

#[tokio::test]
async fn a_session_expires() {
    let Fixture { auth, token, folder: _folder, .. } = Fixture::signed_up().await;
    let end = NOW + u64::from(SESSION_LIFETIME);
    assert_eq!(auth.session(&token, end - 1).await.unwrap().expires_at, end);
    assert!(matches!(auth.session(&token, end).await, Err(AuthError::NotSignedIn)));
}

#[tokio::test]
async fn the_database_does_not_hold_a_sessions_token() {
    let fixture = Fixture::signed_up().await;
    let files = std::fs::read_dir(fixture.folder.path()).unwrap();
    let stored: Vec<u8> = files.flat_map(|file| std::fs::read(file.unwrap().path()).unwrap()).collect();
    let holds = |needle: &[u8]| stored.windows(needle.len()).any(|window| window == needle);
    assert!(holds(b"ada"));
    assert!(!holds(fixture.token.0.as_bytes()));
}

#[tokio::test]
async fn a_counter_may_stay_at_zero_but_must_rise_once_it_has_moved() {
    let mut fixture = Fixture::signed_up().await;
    for counter in [0, 0, 5] {
        fixture.sign_in_with_counter(counter).await.unwrap();
    }
    for counter in [5, 4, 0] {
        let result = fixture.sign_in_with_counter(counter).await;
        assert!(matches!(result, Err(AuthError::Refused(Refusal::CounterDidNotRise))), "{counter}");
    }
    assert!(fixture.sign_in_with_counter(6).await.is_ok());
}

/// Asks for a code, and takes it from the outbox.
async fn mailed_code(auth: &Authenticator, account: Address, now: u64) -> Result<String, AuthError> {
    auth.request_email(account, "ada@example.com", now).await?;
    let queued = auth.store.due_letter(now).await?.unwrap();
    let mut write = auth.store.write().await?;
    write.remove_letter(queued.id).await?;
    write.commit().await?;
    Ok(queued.letter.body.chars().filter(char::is_ascii_digit).take(6).collect())
}

#[tokio::test]
async fn an_email_code_expires() {
    let Fixture { auth, token, folder: _folder, .. } = Fixture::signed_up().await;
    let account = auth.session(&token, NOW).await.unwrap().account;
    let code = mailed_code(&auth, account, NOW).await.unwrap();
    let end = NOW + CODE_LIFETIME;
    assert_eq!(auth.email(account, end).await.unwrap().pending, None);
    assert!(matches!(auth.confirm_email(account, &code, end).await, Err(AuthError::NoPendingEmail)));
    auth.confirm_email(account, &code, end - 1).await.unwrap();
}

#[tokio::test]
async fn an_account_gets_five_codes_an_hour_even_if_it_removes_its_address() {
    let Fixture { auth, token, folder: _folder, .. } = Fixture::signed_up().await;
    let account = auth.session(&token, NOW).await.unwrap().account;
    for _ in 0..5 {
        mailed_code(&auth, account, NOW).await.unwrap();
        auth.remove_email(account, NOW).await.unwrap();
    }
    assert!(matches!(mailed_code(&auth, account, NOW + 3599).await, Err(AuthError::TooManyCodes)));
    assert!(mailed_code(&auth, account, NOW + 3600).await.is_ok());
}
