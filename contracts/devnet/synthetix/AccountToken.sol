// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";

/// Whoever holds the token owns the perps account of that id. The market that creates this contract mints.
contract AccountToken is ERC721("Perps Account", "PERPS") {
    address private immutable MARKET = msg.sender;

    error Unauthorized(address addr);

    function safeMint(address to, uint256 accountId) external {
        if (msg.sender != MARKET) revert Unauthorized(msg.sender);
        _safeMint(to, accountId);
    }

    /// Zero if there is no such account.
    function holderOf(uint256 accountId) external view returns (address) {
        return _ownerOf(accountId);
    }
}
