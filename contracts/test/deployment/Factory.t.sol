// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture, failure} from "../support/Fixture.sol";
import {Images, Key, Role, list} from "../support/Images.sol";
import {IAccount, IFactory, Wiring} from "../support/Interfaces.sol";
import {Messages, calls} from "../support/Messages.sol";
import {Signing, newKey} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";

contract FactoryTest is Fixture {
    using Images for bytes;

    event WalletDeployed(address indexed wallet, address indexed mainModule, bytes32 salt);

    function setUp() public override {
        deployInfrastructure();
        predict(everyRole());
    }

    /// The factory holds the proxy as a constant. WalletProxy.json is the Yul source, compiled.
    function testFuzz_AnAddressIsCreate2OfTheCompiledProxy(address module, bytes32 anySalt) public view {
        bytes32 codeHash = keccak256(bytes.concat(bytecodeOf("WalletProxy"), abi.encode(module)));
        bytes32 hash = keccak256(abi.encodePacked(hex"ff", factory, anySalt, codeHash));
        vm.assertEq(factory.getAddress(module, anySalt), address(uint160(uint256(hash))));
    }

    function test_ADeployerDeploysAtThePredictedAddress() public {
        vm.expectEmit(address(factory));
        emit WalletDeployed(address(account), startup, salt);
        vm.assertEq(factory.deploy(startup, salt), address(account));
        vm.assertEq(account.PROXY_getImplementation(), startup);
        vm.assertEq(account.walletImplementationLocator(), address(beacon));
    }

    function test_DeployRevertsOnAnAccountThatExists() public {
        factory.deploy(startup, salt);
        bytes memory again = abi.encodeCall(IFactory.deploy, (startup, salt));
        refusesAt(address(factory), again, failure("FailedDeployment()"));
    }

    function test_TheCouncilTakesTheRoleBack() public {
        vm.prank(COUNCIL);
        factory.revokeRole(DEPLOYER_ROLE, address(this));
        refusesAt(
            address(factory),
            abi.encodeCall(IFactory.deploy, (startup, salt)),
            abi.encodeWithSignature("AccessControlUnauthorizedAccount(address,bytes32)", this, DEPLOYER_ROLE)
        );
    }

    function test_TheProxyReportsItsImplementationWithoutTheRestOfTheSlot() public {
        acceptsAt(address(factory), deploying(change(keys, list(sudo))));
        accepts(by(sudo, transfer(STRANGER, 1)));
        (bool ok, bytes memory answer) = address(account).staticcall(hex"90611127");
        vm.assertTrue(ok, "the read failed");
        vm.assertEq(answer, abi.encode(startup));
    }

    function test_DeployNeedsTheRoleWhichOnlyTheCouncilGives() public {
        string memory unauthorized = "AccessControlUnauthorizedAccount(address,bytes32)";
        vm.startPrank(STRANGER);
        refusesAt(
            address(factory),
            abi.encodeCall(IFactory.deploy, (startup, salt)),
            abi.encodeWithSignature(unauthorized, STRANGER, DEPLOYER_ROLE)
        );
        refusesAt(
            address(factory),
            abi.encodeCall(IFactory.grantRole, (DEPLOYER_ROLE, STRANGER)),
            abi.encodeWithSignature(unauthorized, STRANGER, 0)
        );
    }

    function test_AnyoneDeploysWithTheFirstOperation() public {
        bytes memory request = deploying(by(sudo, transfer(STRANGER, 5)));
        vm.prank(STRANGER);
        acceptsAt(address(factory), request);
        vm.assertEq(usdc.balanceOf(STRANGER), 5);
    }

    function test_TheFirstOperationRunsThoughSomeoneDeployedFirst() public {
        bytes memory request = deploying(by(sudo, transfer(STRANGER, 5)));
        factory.deploy(startup, salt);
        acceptsAt(address(factory), request);
        vm.assertEq(usdc.balanceOf(STRANGER), 5);
    }

    function test_AFailedFirstOperationDeploysNothing() public {
        sudo.secret = 1;
        bytes memory request = deploying(by(sudo, transfer(STRANGER, 5)));
        refusesAt(address(factory), request, failure("InvalidProof(uint256)", 0));
        vm.assertEq(address(account).code.length, 0);
    }

    function test_AKeyUpdateOrAnyOneKeysConfirmationDeploys() public {
        bytes[4] memory requests = [
            change(keys, list(sudo)),
            proposal(keys.with(inactive), 1, list(recovery)),
            rejection("any", list(browser)),
            _confirmation(mfa)
        ];
        for (uint256 i; i < requests.length; ++i) {
            uint256 undeployed = vm.snapshotState();
            acceptsAt(address(factory), deploying(requests[i]));
            vm.assertEq(account.PROXY_getImplementation(), startup);
            vm.revertToState(undeployed);
        }
    }

    function test_AConfirmationNeedsTheAccountsOwnKeyAndThisChain() public {
        bytes memory request = deploying(_confirmation(sudo));
        Key memory thief = newKey(Role.Sudo, "thief");
        keys = keys.with(thief);
        refusesAt(address(factory), deploying(_confirmation(thief)), failure("WrongKeys()"));
        vm.chainId(block.chainid + 1);
        refusesAt(address(factory), request, failure("InvalidProof(uint256)", 0));
    }

    function test_ACallThatNeedsNoSignatureDeploysNothing() public {
        bytes[3] memory unsigned =
            [bytes(""), abi.encodeCall(IAccount.keyState, ()), completion(keys, recovery.id)];
        for (uint256 i; i < unsigned.length; ++i) {
            refusesAt(address(factory), deploying(unsigned[i]), failure("NotASignedCall()"));
        }
    }

    function test_AnAccountStartsOnTheStartUpCodeWhateverTheBeaconNames() public {
        offerUpgrade();
        acceptsAt(address(factory), deploying(by(sudo, transfer(STRANGER, 5))));
        vm.assertEq(account.PROXY_getImplementation(), startup);
    }

    function test_TheFirstOperationCanMoveToTheLatestAndPay() public {
        address latest = offerUpgrade();
        bytes memory request =
            signed(operation(sudo, calls(upgrade(latest), transfer(STRANGER, 5))), list(sudo));
        acceptsAt(address(factory), deploying(request));
        vm.assertEq(account.PROXY_getImplementation(), latest);
        accepts(by(sudo, transfer(STRANGER, 5)));
        vm.assertEq(usdc.balanceOf(STRANGER), 10);
    }

    function test_OnAChainOutsideTheTableAnAccountHasNoSettingsAndStillPays() public {
        vm.chainId(999);
        Wiring memory first = wiring;
        first.startup = address(0);
        startup = deployImplementation(first);
        open(everyRole());
        setWithdrawalFee(50e18);
        vm.assertEq(account.settings().bridging.usdc, address(0));
        accepts(by(emergency, withdrawal(address(usdc), emergency.id, ALL)));
        vm.assertEq(usdc.balanceOf(emergency.id), BALANCE);
    }

    function _confirmation(Key memory key) private view returns (bytes memory) {
        bytes memory signature = Signing.sign(keys, Messages.deployment(address(account)), list(key));
        return abi.encodeCall(IAccount.confirmDeployment, (signature));
    }
}
