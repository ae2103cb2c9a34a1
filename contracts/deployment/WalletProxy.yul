// SPDX-License-Identifier: MIT OR Apache-2.0

// An account's proxy. The implementation is the low 160 bits of the slot numbered by the proxy's
// own address; the account keeps its own data in the rest. Every byte of runtime costs a user 200 gas.
object "WalletProxy" {
    code {
        // The first implementation follows the creation code, as one word.
        codecopy(0, sub(codesize(), 32), 32)
        sstore(address(), mload(0))
        datacopy(0, dataoffset("runtime"), datasize("runtime"))
        return(0, datasize("runtime"))
    }
    object "runtime" {
        code {
            // Plain ether is taken here, so that a sender's 2,300 gas is enough.
            if calldatasize() {
                // PROXY_getImplementation()
                if eq(shr(224, calldataload(0)), 0x90611127) {
                    // The second store ends at byte 43, which clears the high 96 bits of the first.
                    mstore(32, sload(address()))
                    mstore(12, 0)
                    return(32, 32)
                }
                calldatacopy(0, 0, calldatasize())
                // delegatecall ignores the high 96 bits of its address.
                let ok := delegatecall(gas(), sload(address()), 0, calldatasize(), 0, 0)
                returndatacopy(0, 0, returndatasize())
                if ok { return(0, returndatasize()) }
                revert(0, returndatasize())
            }
        }
    }
}
