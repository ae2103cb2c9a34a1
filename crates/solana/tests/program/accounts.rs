//! Opening a vault, and accounts that stand in another's place.

use alloy_primitives::Address;
use holdfast_devnet::{solana_address, solana_key};
use holdfast_protocol::Role::Sudo;
use holdfast_protocol::SolanaAction::{Recover, SetRecoveryAddress, Withdraw};
use holdfast_protocol::{Message, SolanaAddress, SolanaCoSigner, SolanaSite};
use holdfast_solana::Refusal::{NotApproved, NotPermitted, WrongAccount};
use holdfast_solana::token::{self, TOKEN_2022_PROGRAM, TOKEN_PROGRAM};
use holdfast_solana::{
    AccountMeta, Instruction, Vault, approvals_address, co_signer_record, discard, set_co_signer,
};

use crate::signers::Signer::{Operator, Passkey, Wallet};
use crate::world::Outcome::{Ran, Refused};
use crate::world::*;

/// The thief signs wherever it is among `accounts`.
fn instruction(program: SolanaAddress, accounts: &[SolanaAddress], data: &[&[u8]]) -> Instruction {
    let meta = |address: &SolanaAddress| AccountMeta::new(address.0.into(), *address == thief());
    Instruction {
        program_id: program.0.into(),
        accounts: accounts.iter().map(meta).collect(),
        data: data.concat(),
    }
}

fn thief() -> SolanaAddress {
    solana_address("thief")
}

/// Makes the account of the key `name`, and gives it to a token program with the instruction `then`.
async fn create(world: &World, name: &str, size: u64, then: Instruction) {
    let (lamports, size) = ((10 * AMOUNT).to_le_bytes(), size.to_le_bytes());
    let data = [&[0; 4][..], &lamports, &size, &then.program_id.to_bytes()];
    let mut create = instruction(SOL, &[thief(), solana_address(name)], &data);
    create.accounts[1].is_signer = true;
    world.cluster.faucet(thief(), LAMPORTS, 0).await.unwrap();
    world.cluster.send(&[create, then], &[&solana_key("thief"), &solana_key(name)]).await.unwrap();
}

/// A mint of the thief's, with [`USDC`] units in the vault's associated account.
async fn other_token(world: &World, vault: &Vault, program: SolanaAddress) -> SolanaAddress {
    let mint = solana_address("mint");
    create(world, "mint", 82, instruction(program, &[mint], &[&[20, 9], &thief().0, &[0]])).await;
    let account = token::associated_account(vault.address, mint, program);
    let mint_to = instruction(program, &[mint, account, thief()], &[&[7], &USDC.to_le_bytes()]);
    let steps = vec![vec![token::create_account(thief(), vault.address, mint, program), mint_to]];
    assert_eq!(world.run_as("thief", steps).await, Ran);
    mint
}

#[tokio::test]
async fn lamports_sent_early_block_nothing_and_opening_again_resets_nothing() {
    let world = World::start().await;
    let vault = world.vault(&usual_keys());
    let operation = vault.operation(Withdraw, SOL, friend(), AMOUNT, 0, 1 << 40);
    let digest = Message::SolanaOperation(&operation).digest(vault.account);
    for address in
        [vault.address, vault.state_address, approvals_address(vault.site.program, payer(), digest)]
    {
        world.cluster.faucet(address, AMOUNT, 1).await.unwrap();
    }
    assert_eq!(world.execute(&vault, &operation, &[OWNER]).await, Refused(WrongAccount));
    assert_eq!(world.run(vec![vault.open(payer())]).await, Ran);
    assert_eq!(world.execute(&vault, &operation, &[OWNER]).await, Ran);

    let state = world.state(&vault).await;
    assert_eq!((state.nonce, &state.keys), (1, &usual_keys()));
    assert_eq!(world.run(vec![vault.open(payer())]).await, Ran);
    assert_eq!(world.state(&vault).await, state);
}

#[tokio::test]
async fn nobody_opens_a_vault_with_other_keys_or_for_another_account_cluster_or_co_signer() {
    let world = World::start().await;
    let keys = image(2, &[(Wallet(1), Sudo), (Operator("co-signer"), Sudo)]);
    let vault = world.vault(&keys);
    let (site, id) = (vault.site, vault.co_signer.unwrap().id);
    let with_co_signer = |co_signer| Vault::new(SolanaSite { co_signer, ..site }, vault.account, &keys);
    let impostors = [
        Vault::new(site, vault.account, &usual_keys()),
        Vault::new(site, Address::repeat_byte(1), &keys),
        Vault::new(SolanaSite { cluster: thief(), ..site }, vault.account, &keys),
        with_co_signer(None),
        with_co_signer(Some(SolanaCoSigner { id, admin: thief() })),
        with_co_signer(Some(SolanaCoSigner { id: Wallet(1).id(), ..vault.co_signer.unwrap() })),
    ];
    for impostor in impostors {
        let mut step = impostor.open(payer());
        step[0].accounts[1].pubkey = vault.state_address.0.into();
        assert_eq!(world.run(vec![step]).await, Refused(WrongAccount));
    }
    assert_eq!(world.run(vec![vault.open(payer())]).await, Ran);
}

#[tokio::test]
async fn no_account_of_a_withdrawal_can_be_swapped_for_another() {
    let world = World::start().await;
    let (vault, usdc) = (world.funded(&usual_keys()).await, world.cluster.usdc);
    let neighbour = world.funded(&image(1, &[(OWNER, Sudo), (Passkey(3), Sudo)])).await;
    let other_mint = other_token(&world, &vault, TOKEN_PROGRAM).await;
    world.cluster.faucet(thief(), 0, 1).await.unwrap();
    let account_of = |owner, mint| token::associated_account(owner, mint, TOKEN_PROGRAM);
    let record = co_signer_record(vault.site.program, solana_address("council"));

    // By their places: payer, approvals, state, co-signer's record, vault, and those of the transfer.
    let of_both = [
        (1, vault.state_address, NotApproved),
        (1, thief(), NotApproved),
        (2, neighbour.state_address, NotApproved),
        (2, record, WrongAccount),
        (2, usdc, WrongAccount),
        (4, neighbour.address, WrongAccount),
    ];
    let of_token = [
        (5, account_of(neighbour.address, usdc), WrongAccount),
        (5, account_of(vault.address, other_mint), WrongAccount),
        (6, other_mint, WrongAccount),
        (7, account_of(thief(), usdc), WrongAccount),
        (8, TOKEN_2022_PROGRAM, WrongAccount),
        (8, vault.site.program, WrongAccount),
    ];
    for (mint, own) in [(SOL, &[(5, thief(), WrongAccount)][..]), (usdc, &of_token)] {
        let steps = world.steps(&vault, &world.operation(&vault, Withdraw, mint).await, &[OWNER]);
        for (place, address, refusal) in of_both.iter().chain(own) {
            let mut swapped = steps.clone();
            action(&mut swapped).accounts[*place].pubkey = address.0.into();
            assert_eq!(world.run(swapped).await, Refused(*refusal), "{place} {address}");
        }
        assert_eq!(world.run(steps).await, Ran);
    }
}

#[tokio::test]
async fn a_recovery_takes_no_dust_account_and_pays_no_account_that_has_changed_hands() {
    let world = World::start().await;
    let (vault, usdc) = (world.funded(&usual_keys()).await, world.cluster.usdc);
    assert_eq!(world.act(&vault, SetRecoveryAddress, &[OWNER]).await, Ran);
    let steps = world.steps(&vault, &world.operation(&vault, Recover, usdc).await, &[RESCUE]);

    let dust = solana_address("dust");
    create(&world, "dust", 165, instruction(TOKEN_PROGRAM, &[dust, usdc], &[&[18], &vault.address.0])).await;
    let mut from_dust = steps.clone();
    action(&mut from_dust).accounts[5].pubkey = dust.0.into();
    assert_eq!(world.run(from_dust).await, Refused(WrongAccount));

    world.cluster.faucet(friend(), LAMPORTS, 1).await.unwrap();
    let account = token::associated_account(friend(), usdc, TOKEN_PROGRAM);
    let set_owner = instruction(TOKEN_PROGRAM, &[account, friend()], &[&[6, 2, 1], &thief().0]);
    assert_eq!(world.run_as("friend", vec![vec![set_owner]]).await, Ran);
    let mut to_thief = steps;
    to_thief.last_mut().unwrap().remove(0);
    assert_eq!(world.run(to_thief).await, Refused(WrongAccount));
}

#[tokio::test]
async fn a_token_of_token_2022_can_be_withdrawn() {
    let world = World::start().await;
    let vault = world.funded(&usual_keys()).await;
    let mint = other_token(&world, &vault, TOKEN_2022_PROGRAM).await;
    let operation = world.operation(&vault, Withdraw, mint).await;
    let signature = sign(&[OWNER], Message::SolanaOperation(&operation).digest(vault.account));
    let steps = vault.execute(payer(), &operation, &signature, Some(TOKEN_2022_PROGRAM)).unwrap();
    assert_eq!(world.run(steps).await, Ran);
    let account = world.cluster.account(token::associated_account(friend(), mint, TOKEN_2022_PROGRAM)).await;
    assert_eq!(token::balance(&account.unwrap().unwrap().1), Some(AMOUNT));
}

#[tokio::test]
async fn only_its_admin_sets_the_co_signers_key_and_no_other_record_counts() {
    let world = World::start().await;
    let (user, stolen) = (Wallet(1), Operator("thief"));
    let vault = world.funded(&image(2, &[(user, Sudo), (stolen, Sudo)])).await;
    let (program, admin) = (vault.site.program, solana_address("council"));
    let key = holdfast_devnet::keys::named("thief").address();
    world.cluster.faucet(thief(), LAMPORTS, 0).await.unwrap();

    let mut unsigned = set_co_signer(program, thief(), admin, key);
    unsigned[0].accounts[1].is_signer = false;
    assert_eq!(world.run_as("thief", vec![unsigned]).await, Refused(NotPermitted));
    let own = set_co_signer(program, thief(), thief(), key);
    let mut redirected = own.clone();
    redirected[0].accounts[2].pubkey = co_signer_record(program, admin).0.into();
    assert_eq!(world.run_as("thief", vec![redirected]).await, Refused(WrongAccount));

    assert_eq!(world.run_as("thief", vec![own]).await, Ran);
    let mut steps = world.steps(&vault, &world.operation(&vault, Withdraw, SOL).await, &[user, stolen]);
    action(&mut steps).accounts[3].pubkey = co_signer_record(program, thief()).0.into();
    assert_eq!(world.run(steps).await, Refused(WrongAccount));
}

#[tokio::test]
async fn only_their_payer_closes_approvals_and_gets_their_rent_and_nothing_else_can_be_closed() {
    let world = World::start().await;
    let vault = world.funded(&usual_keys()).await;
    let operation = world.operation(&vault, Withdraw, SOL).await;
    let digest = Message::SolanaOperation(&operation).digest(vault.account);
    let mut steps = world.steps(&vault, &operation, &[OWNER]);
    let last = steps.split_off(1);
    assert_eq!(world.run(steps).await, Ran);
    let approvals = approvals_address(vault.site.program, payer(), digest);
    world.cluster.faucet(thief(), LAMPORTS, 0).await.unwrap();

    let close = |accounts: &[SolanaAddress]| vec![vec![instruction(vault.site.program, accounts, &[&[2]])]];
    for (accounts, refusal) in [
        ([thief(), approvals], NotPermitted),
        ([payer(), approvals], NotPermitted),
        ([thief(), vault.state_address], NotApproved),
    ] {
        assert_eq!(world.run_as("thief", close(&accounts)).await, Refused(refusal));
    }
    let (before, rent) = (world.balance(payer(), SOL).await, world.balance(approvals, SOL).await);
    assert_eq!(world.run(vec![discard(vault.site.program, payer(), digest)]).await, Ran);
    assert_eq!(world.balance(payer(), SOL).await, before + rent - 5000);
    assert_eq!(world.run(last).await, Refused(NotApproved));
}
