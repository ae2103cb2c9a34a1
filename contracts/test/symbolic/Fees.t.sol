// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Role} from "../support/Images.sol";
import {Authority, BridgeSettings, ChainSettings, IAccount, IBeacon} from "../support/Interfaces.sol";
import {Operation} from "../support/Messages.sol";
import {vm} from "../support/Vm.sol";
import {Symbolic} from "./Symbolic.sol";

/// How a beacon answers one question: by reverting, by burning its gas, or with 31 or 32 bytes.
struct Answer {
    uint8 manner;
    uint256 word;
}

contract AnyBeacon {
    Answer private _fee;
    Answer private _pool;

    function set(Answer calldata fee, Answer calldata pool) external {
        (_fee, _pool) = (fee, pool);
    }

    fallback(bytes calldata) external returns (bytes memory) {
        Answer storage answer = msg.sig == IBeacon.withdrawalFee.selector ? _fee : _pool;
        uint8 manner = answer.manner;
        if (manner == 0) return abi.encode(answer.word);
        if (manner == 1) return abi.encodePacked(uint248(answer.word));
        require(manner == 2, "a reason long enough to read as an answer");
        assembly {
            invalid()
        }
    }
}

contract RecordingBridge {
    bytes32 public burn;

    function depositForBurn(uint256, uint32, bytes32, address, bytes32, uint256, uint32) external {
        burn = keccak256(msg.data[4:4 + 6 * 32]);
    }
}

/// Fees never pass the caps, and no beacon keeps the user from all but $50.
contract FeeProofs is Symbolic {
    RecordingBridge private bridge;
    bytes private image;

    function setUp() public override {
        super.setUp();
        image = pair(1, key(Role.Operations, 0, first), key(Role.Emergency, 0, second));
        install(image);
        vm.etch(address(beacon), address(new AnyBeacon()).code);
    }

    function deployOutsideServices() internal override {
        bridge = new RecordingBridge();
    }

    function chainSettings() internal view override returns (ChainSettings[] memory chains) {
        chains = new ChainSettings[](1);
        chains[0] = ChainSettings(block.chainid, BridgeSettings(address(usdc), address(bridge), 6), true);
    }

    function check_AllBut50DollarsLeaveWhateverTheBeaconDoes(
        Answer memory fee,
        Answer memory pool,
        bool poolIsBlacklisted,
        uint128 balance
    ) public {
        vm.assume(balance > 50e6);
        usdc.mint(address(account), balance);
        AnyBeacon(address(beacon)).set(fee, pool);
        address named = address(uint160(pool.word));
        vm.assume(named != second && named != address(account));
        usdc.setBlacklisted(named, poolIsBlacklisted);

        assert(executes(_withdrawal(address(usdc), 50e6), bytes.concat(image, proof(1))));
        assert(usdc.balanceOf(second) >= balance - 50e6);
    }

    function check_NoFeePassesTheCapOrTheSignedLimit(uint256 fee, uint64 maxFee, uint128 balance) public {
        usdc.mint(address(account), balance);
        vm.deal(address(account), 1 ether);
        AnyBeacon(address(beacon)).set(Answer(0, fee), Answer(0, uint160(REVENUE_POOL)));

        bool ok = executes(_withdrawal(ETHER, maxFee), bytes.concat(image, proof(1)));
        uint256 paid = usdc.balanceOf(REVENUE_POOL);
        assert(paid <= 50e6 && paid <= maxFee);
        assert(maxFee < 50e6 || (ok && second.balance == 1 ether));
    }

    function check_ADepositGoesOnlyToTheAccountForAtMost20Bps(uint64 amount, uint256 maxBridgeFee) public {
        bytes memory data = abi.encodeCall(IAccount.forwardDeposit, (amount, maxBridgeFee, 1000));
        bool ok = executes(operation(Authority.Operations, first, own(data)), bytes.concat(image, proof(0)));
        assert(ok == (maxBridgeFee <= uint256(amount) * 20 / 10_000));
        assert(!ok || bridge.burn() == keccak256(abi.encode(amount, 6, account, usdc, 0, maxBridgeFee)));
    }

    function _withdrawal(address token, uint64 maxFee) private view returns (Operation memory op) {
        op = operation(
            Authority.Emergency, second, own(abi.encodeCall(IAccount.withdraw, (token, second, ALL)))
        );
        op.maxFee = maxFee;
    }
}
