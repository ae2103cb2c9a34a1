// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

library ProxyCode {
    /// `WalletProxy.yul`, compiled. A test holds the two equal.
    bytes internal constant CREATION =
        hex"602038601f19015f395f513055603c8060175f395ff3fe36600557005b63906111275f3560e01c14602e57365f80375f80368130545af43d5f803e602a573d5ffd5b3d5ff35b30546020525f600c52602080f3";

    function creationCode(address implementation) internal pure returns (bytes memory) {
        return abi.encodePacked(CREATION, uint256(uint160(implementation)));
    }
}
