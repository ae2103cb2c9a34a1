// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Beacon} from "../governance/Beacon.sol";
import {FeeCaps} from "../governance/FeeCaps.sol";

/// Reads the settings that need no consent from a beacon that may be hostile.
/// A read that reverts, burns its gas or returns too little gives zero, and fees are cut to their caps.
library BeaconReader {
    uint256 private constant GAS_PER_READ = 50_000;

    /// In USDC's base units.
    function withdrawalFee(address beacon) internal view returns (uint256) {
        (uint256 fee,) = _read(beacon, abi.encodeCall(Beacon(beacon).withdrawalFee, ()), 32);
        return Math.min(fee, FeeCaps.WITHDRAWAL) / FeeCaps.USD_PER_USDC_UNIT;
    }

    function tradingFees(address beacon, address account, uint128 marketId)
        internal
        view
        returns (uint256 makerBps, uint256 takerBps)
    {
        (makerBps, takerBps) = _read(beacon, abi.encodeCall(Beacon.tradingFeesOf, (account, marketId)), 64);
        return (Math.min(makerBps, FeeCaps.TRADING_BPS), Math.min(takerBps, FeeCaps.TRADING_BPS));
    }

    function revenuePool(address beacon) internal view returns (address) {
        return _readAddress(beacon, abi.encodeCall(Beacon(beacon).revenuePool, ()));
    }

    function tradingFeePool(address beacon) internal view returns (address) {
        return _readAddress(beacon, abi.encodeCall(Beacon(beacon).tradingFeePool, ()));
    }

    function _readAddress(address beacon, bytes memory request) private view returns (address) {
        (uint256 word,) = _read(beacon, request, 32);
        // forge-lint: disable-next-line(unsafe-typecast)
        return word > type(uint160).max ? address(0) : address(uint160(word));
    }

    /// Copies two words at most, so a huge reply costs the account nothing.
    function _read(address beacon, bytes memory request, uint256 size)
        private
        view
        returns (uint256 first, uint256 second)
    {
        assembly ("memory-safe") {
            let ok := staticcall(GAS_PER_READ, beacon, add(request, 32), mload(request), 0, 64)
            if and(ok, iszero(lt(returndatasize(), size))) {
                first := mload(0)
                second := mload(32)
            }
        }
    }
}
