use alloy::primitives::{B256, Bytes, hex};
use holdfast_api::ErrorCode::*;
use holdfast_api::SubmitOperation;
use holdfast_devnet::keys;
use holdfast_protocol::{Call, Key, Operation, Proof, Role, Signature};
use holdfast_relayer::{MAX_JOB_BYTES, MAX_WAITING_OPERATIONS};

use crate::support::{User, World, address, assert_refused, set_code, sign, usdc};

#[tokio::test]
async fn each_bad_operation_is_refused_by_name_and_costs_no_gas() {
    let (world, l1, l2) = World::two_chains().await;
    let user = world.user("ann").await;
    world.execute(user.payment(&l2, 0, 1)).await;
    set_code(&l2, address("pit"), &hex!("fe")).await;
    let before = world.spending().await;

    let good = user.payment(&l2, 1, 1);
    let digest = good.operation.digest(user.address, l2.id());
    let signed = |signature: Bytes| SubmitOperation { signature, ..good.clone() };
    let ending = |deadline| user.signed(&l2, Operation { deadline, ..good.operation.clone() });
    let calling = |to, value, size| user.calls(&l2, 1, vec![Call { to, value, data: vec![1; size].into() }]);
    let thief = User::with("thief", &[]);
    let as_caller = Signature::new(&user.keys, [(user.owner.address(), Proof::Caller)]).unwrap();
    let withdrawal = vec![Call::withdraw(user.address, l2.usdc(), address("shop"), usdc(5))];

    for (request, code, cause) in [
        (signed(Bytes::new()), MalformedSignature, "malformed"),
        (signed(good.signature.slice(..good.signature.len() - 1)), MalformedSignature, "malformed"),
        (signed(sign(&user.keys, &user.owner, B256::ZERO).pack()), InvalidSignature, "something else"),
        (signed(sign(&thief.keys, &thief.owner, digest).pack()), WrongKeys, "other keys"),
        (signed(sign(&user.keys, &user.recovery, digest).pack()), NotPermitted, "authority"),
        (signed(as_caller.pack()), InvalidSignature, "caller"),
        (SubmitOperation { chain_id: 1, ..good.clone() }, UnknownChain, "chain 1 "),
        (SubmitOperation { chain_id: l1.id(), ..good.clone() }, WrongChain, "signed for chain 31338"),
        (thief.payment(&l2, 0, 1), UnknownAccount, "no account"),
        (user.payment(&l2, 0, 2), NonceSpent, "spent"),
        (user.payment(&l2, u64::MAX, 1), NonceTooHigh, "next one is 1"),
        (ending(l2.time().await.unwrap() - 1), DeadlinePassed, "deadline"),
        (ending(l2.time().await.unwrap() + 1), DeadlinePassed, "deadline"),
        (ending(u64::MAX), InvalidRequest, "deadline"),
        (user.payment(&l2, 1, 100), InsufficientBalance, "balance"),
        (user.payment(&l1, 0, 101), InsufficientBalance, "balance"),
        (calling(address("shop"), 1, 0), InsufficientBalance, "balance"),
        (user.calls(&l2, 1, withdrawal), FeeAboveLimit, "fee"),
        (calling(address("shop"), 0, MAX_JOB_BYTES), OperationTooLarge, "limit"),
        (calling(address("pit"), 0, 0), TooMuchGas, "3000000 gas"),
    ] {
        let id = request.operation.digest(request.account, request.chain_id);
        assert_refused(world.engine.submit_operation(request).await, code, cause);
        assert_refused(world.engine.operation(id).await, UnknownOperation, "no operation");
    }
    assert_eq!(world.spending().await, before);
    world.execute(good).await;
    assert_eq!(world.sent().await, [0, 2]);
}

#[tokio::test]
async fn operations_in_the_queue_count_against_the_balance_and_the_sequence() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    world.stop().await;
    world.submit(user.payment(&chain, 0, 80)).await;

    let submit =
        async |sequence, whole| world.engine.submit_operation(user.payment(&chain, sequence, whole)).await;
    assert_refused(submit(1, 21).await, InsufficientBalance, "balance");
    assert_refused(submit(0, 1).await, NonceSpent, "spent");
    submit(1, 20).await.unwrap();
}

#[tokio::test]
async fn a_weak_key_that_fills_its_queue_does_not_block_the_owner() {
    let (mut world, chain) = World::one_chain().await;
    let browser = keys::named("browser");
    let user = world.fund(User::with("ann", &[Key::address(Role::Browser, browser.address())])).await;
    world.stop().await;
    let idle = |lane: usize| {
        let (authority, actor) = (holdfast_protocol::Authority::Browser, browser.address());
        let empty = user.calls(&chain, 0, Vec::new());
        let operation = Operation { authority, actor, lane: lane as u16, ..empty.operation.clone() };
        let signature = sign(&user.keys, &browser, operation.digest(user.address, chain.id())).pack();
        SubmitOperation { operation, signature, ..empty }
    };
    for lane in 0..MAX_WAITING_OPERATIONS {
        world.submit(idle(lane)).await;
    }
    assert_refused(world.engine.submit_operation(idle(MAX_WAITING_OPERATIONS)).await, QueueFull, "too many");

    let id = world.submit(user.payment(&chain, 0, 1)).await;
    world.start().await;
    world.executed(id).await;
}
