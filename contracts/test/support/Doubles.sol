// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

/// An ERC-1271 key that stands for whichever address is its signer now.
contract ContractKey {
    address public signer;

    constructor(address signer_) {
        signer = signer_;
    }

    function rotate(address signer_) external {
        signer = signer_;
    }

    function isValidSignature(bytes32 digest, bytes calldata signature) external view returns (bytes4) {
        (bytes32 r, bytes32 s) = abi.decode(signature, (bytes32, bytes32));
        bool valid = ecrecover(digest, uint8(signature[64]), r, s) == signer;
        return valid ? this.isValidSignature.selector : bytes4(0xffffffff);
    }
}

enum Mischief {
    /// It answers `first` twice, cut or padded to `size` bytes.
    Answer,
    Revert,
    BurnGas,
    /// It tries to write storage.
    Write
}

/// Misbehaves in the same way at every call. It has no storage, so its code can be etched anywhere.
contract Hostile {
    Mischief private immutable MISCHIEF;
    uint256 private immutable FIRST;
    uint256 private immutable SIZE;

    constructor(Mischief mischief, uint256 first, uint256 size) {
        (MISCHIEF, FIRST, SIZE) = (mischief, first, size);
    }

    fallback() external {
        (Mischief mischief, uint256 first, uint256 size) = (MISCHIEF, FIRST, SIZE);
        assembly {
            mstore(0, first)
            mstore(32, first)
            switch mischief
            case 1 { revert(0, size) }
            case 2 { invalid() }
            case 3 { sstore(0, 1) }
            return(0, size)
        }
    }
}

/// A beacon with no caps.
contract GreedyBeacon {
    uint256 private immutable FEE;
    address private immutable POOL;

    constructor(uint256 fee, address pool) {
        (FEE, POOL) = (fee, pool);
    }

    function withdrawalFee() external view returns (uint256) {
        return FEE;
    }

    function tradingFeesOf(address, uint128) external view returns (uint256, uint256) {
        return (FEE, FEE);
    }

    function revenuePool() external view returns (address) {
        return POOL;
    }

    function tradingFeePool() external view returns (address) {
        return POOL;
    }
}

/// Makes a prepared call whenever it is paid or called, and keeps the outcome.
contract Callback {
    address private _target;
    bytes private _data;
    bool public ok;
    bytes public reason;

    function prepare(address target, bytes calldata data) external {
        (_target, _data) = (target, data);
    }

    receive() external payable {
        (ok, reason) = _target.call(_data);
    }
}
