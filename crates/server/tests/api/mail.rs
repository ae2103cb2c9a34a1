use holdfast_api::ErrorCode::*;
use holdfast_api::{NotificationKind, PageQuery};
use holdfast_devnet::{Mail, Mailbox, Network, keys};
use holdfast_protocol::{Key, KeyUpdate, Message, Role};
use tokio::net::TcpListener;

use crate::user::{User, sign_with};
use crate::world::{World, code_of, eventually, mail_through, succeeds};

const ADA: &str = "ada@example.com";

fn received(mailbox: &Mailbox, to: &str, subject: &str) -> Vec<Mail> {
    mailbox.mail().into_iter().filter(|mail| mail.to == [to] && mail.subject.contains(subject)).collect()
}

async fn arrives(mailbox: &Mailbox, to: &str, subject: &str) -> Mail {
    eventually(async || received(mailbox, to, subject).pop()).await
}

async fn code_for(mailbox: &Mailbox, to: &str) -> String {
    arrives(mailbox, to, "Confirm").await.text.chars().filter(char::is_ascii_digit).take(6).collect()
}

async fn subscribe(world: &World, user: &User, address: &str) {
    user.client.set_email(address).await.unwrap();
    user.client.confirm_email(&code_for(&world.mailbox, address).await).await.unwrap();
}

#[tokio::test]
async fn an_address_counts_once_its_own_user_confirms_its_code() {
    let world = World::start().await;
    let (ada, bob) = (world.sign_up("ada").await, world.sign_up("bob").await);
    assert_eq!(code_of(ada.client.set_email("ada@example.com\r\nBcc: x@example.com").await), InvalidEmail);
    let state = ada.client.set_email(" ada@Example.com ").await.unwrap();
    assert_eq!((state.email, state.pending.as_deref()), (None, Some(ADA)));

    let code = code_for(&world.mailbox, ADA).await;
    assert_eq!(code_of(bob.client.confirm_email(&code).await), NoPendingEmail);
    let state = ada.client.confirm_email(&format!(" {} {}\n", &code[..3], &code[3..])).await.unwrap();
    assert_eq!((state.email.as_deref(), state.pending), (Some(ADA), None));
    assert_eq!(code_of(ada.client.confirm_email(&code).await), NoPendingEmail);

    for page in ["/v1/dev/mailbox", "/dev/mailbox"] {
        assert!(succeeds(world.get(page)).await.text().await.unwrap().contains(&code));
    }
}

#[tokio::test]
async fn five_wrong_tries_end_a_code() {
    let world = World::start().await;
    let client = world.sign_up("ada").await.client;
    client.set_email(ADA).await.unwrap();
    let code = code_for(&world.mailbox, ADA).await;
    for _ in 0..5 {
        assert_eq!(code_of(client.confirm_email(&code[1..]).await), WrongCode);
    }
    assert_eq!(code_of(client.confirm_email(&code).await), NoPendingEmail);
    assert_eq!(client.email().await.unwrap().email, None);
}

#[tokio::test]
async fn the_earlier_address_is_told_when_it_is_replaced_or_removed() {
    let world = World::start().await;
    let user = world.sign_up("ada").await;
    subscribe(&world, &user, ADA).await;
    subscribe(&world, &user, "new@example.com").await;
    arrives(&world.mailbox, ADA, "replaced").await;
    assert_eq!(user.client.remove_email().await.unwrap().email, None);
    arrives(&world.mailbox, "new@example.com", "removed").await;
}

#[tokio::test]
async fn a_recovery_that_starts_on_one_chain_without_the_api_is_told_once() {
    let mut world = World::on(&Network::ALL, |_| {}).await;
    let (mut user, friend) = (world.sign_up("ada").await, keys::named("friend"));
    // A removal puts the account on both chains.
    let operations = Key::address(Role::Operations, keys::operations().address());
    user.change_keys(&[Key::address(Role::Recovery, friend.address())], &[operations]).await;
    let account = async |user: &User| user.client.account(user.account).await.unwrap();
    eventually(async || account(&user).await.chains.iter().all(|chain| chain.version == 1).then_some(()))
        .await;
    subscribe(&world, &user, ADA).await;
    user.client.set_email("unconfirmed@example.com").await.unwrap();

    let ((version, previous), proposer) = (user.keys().await, friend.address());
    let lost = Key::passkey(Role::Sudo, &user.passkey.public_key());
    let keys = previous.changed(&[Key::address(Role::Sudo, proposer)], &[lost]).unwrap();
    let id = Message::Proposal { version, previous: &previous, keys: &keys, proposer, number: 1 };
    let id = id.digest(user.account);
    let signature = sign_with(&friend, &previous, id);
    let proposal = KeyUpdate::Proposal { version, keys, proposer, number: 1, signature };
    world.chains[0].send(&friend, user.account, proposal.calldata()).await.unwrap();

    let mail = arrives(&world.mailbox, ADA, "has started").await;
    assert!(mail.text.contains(&user.account.to_string()) && mail.text.contains("Takes effect: "));
    let newest = user.client.notifications(&PageQuery::default()).await.unwrap().items.remove(0);
    assert_eq!((newest.kind, newest.proposal), (NotificationKind::RecoveryStarted, Some(id)));
    eventually(async || account(&user).await.proposals.pop().filter(|pending| pending.chains.len() == 2))
        .await;
    // A restart repeats a letter that has arrived and is still in the outbox.
    let store = holdfast_store::Store::open(&world.config.database).await.unwrap();
    eventually(async || (store.backlog().await.unwrap().letters == 0).then_some(())).await;
    world.restart().await;
    user.client = world.client();
    let signature = user.sign(Message::Rejection { proposal: id }.digest(user.account)).await;
    let rejection = KeyUpdate::Rejection { version, proposal: id, signature };
    user.client.submit_key_update(user.account, rejection, None).await.unwrap();
    arrives(&world.mailbox, ADA, "rejected").await;
    assert_eq!(received(&world.mailbox, ADA, "has started").len(), 1);
    assert_eq!(received(&world.mailbox, "unconfirmed@example.com", "recovery").len(), 0);
}

#[tokio::test]
async fn mail_outlasts_a_broken_smtp_server_and_a_restart() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let smtp_url = format!("smtp://{}", listener.local_addr().unwrap());
    let mut world = World::configured(|config| config.mail = Some(mail_through(smtp_url))).await;
    world.sign_up("ada").await.client.set_email(ADA).await.unwrap();
    for _ in 0..2 {
        drop(listener.accept().await.unwrap());
    }
    world.restart().await;
    arrives(&Mailbox::listen_on(listener).unwrap(), ADA, "Confirm").await;
}

#[tokio::test]
async fn a_letter_names_the_senders_domain_and_one_to_no_mailbox_is_not_tried_again() {
    let world = World::start().await;
    let client = world.sign_up("ada").await.client;
    client.set_email("nobody@example.invalid").await.unwrap();
    client.set_email(ADA).await.unwrap();
    let headers = arrives(&world.mailbox, ADA, "Confirm").await.headers;
    for line in
        ["Received: from example.com ", "MIME-Version: 1.0", "Auto-Submitted: auto-generated", "Date: "]
    {
        assert!(headers.contains(line), "{headers}");
    }
    assert!(headers.lines().any(|line| line.starts_with("Message-ID: ") && line.ends_with("@example.com>")));

    let store = holdfast_store::Store::open(&world.config.database).await.unwrap();
    eventually(async || store.due_letter(u32::MAX.into()).await.unwrap().is_none().then_some(())).await;
    assert_eq!(world.mailbox.mail().len(), 1);
}

#[test]
fn a_password_is_never_set_to_cross_a_network_unencrypted() {
    let refusal = |url: &str| mail_through(url.into()).check().err().map(|error| error.to_string());
    for url in [
        "smtps://a:b@mail.invalid",
        "smtp://a:b@mail.invalid?tls=required",
        "smtp://a:b@[::1]",
        "smtp://mail.invalid",
    ] {
        assert_eq!(refusal(url), None, "{url}");
    }
    for (url, cause) in [
        ("smtp://a:b@mail.invalid:587", "unencrypted"),
        ("smtp://a:b@mail.invalid?tls=opportunistic", "unencrypted"),
        ("smtp://mail.invalid?starttls=required", "not valid"),
        ("smtp://mail.invalid?tls=yes", "not valid"),
    ] {
        assert!(refusal(url).unwrap().contains(cause), "{url}");
    }
}

#[tokio::test]
async fn without_a_mail_server_no_address_is_taken() {
    let world = World::configured(|config| config.mail = None).await;
    assert_eq!(code_of(world.sign_up("ada").await.client.set_email(ADA).await), MailUnavailable);
}
