// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {ITokenMessengerV2} from "../interfaces/ITokenMessengerV2.sol";
import {IMessageHandler, MessageTransmitterV2} from "./MessageTransmitterV2.sol";
import {TokenMinterV2} from "./TokenMinterV2.sol";

/// A stand-in for CCTP V2's TokenMessenger, with one remote domain and no burns with hooks.
/// A body is: version (4 bytes), then a word each for the burned token, the recipient, the amount, the sender,
/// the most fee, the fee executed and the expiration block.
contract TokenMessengerV2 is ITokenMessengerV2, IMessageHandler, Ownable {
    uint256 public constant MIN_FEE_MULTIPLIER = 10_000_000;
    uint32 private constant BODY_VERSION = 1;
    uint256 private constant BODY_SIZE = 228;
    uint32 private constant LEAST_FINALITY = 500;

    MessageTransmitterV2 public localMessageTransmitter;
    TokenMinterV2 public localMinter;
    address public feeRecipient;
    /// A share of the amount, out of `MIN_FEE_MULTIPLIER`.
    uint256 public minFee;
    mapping(uint32 domain => bytes32) public remoteTokenMessengers;
    mapping(address => bool) public isDenylisted;

    event DepositForBurn(
        address indexed burnToken,
        uint256 amount,
        address indexed depositor,
        bytes32 mintRecipient,
        uint32 destinationDomain,
        bytes32 destinationTokenMessenger,
        bytes32 destinationCaller,
        uint256 maxFee,
        uint32 indexed minFinalityThreshold,
        bytes hookData
    );
    event MintAndWithdraw(
        address indexed mintRecipient, uint256 amount, address indexed mintToken, uint256 feeCollected
    );
    event MinFeeSet(uint256 minFee);
    event Denylisted(address indexed account);
    event UnDenylisted(address indexed account);

    constructor(
        MessageTransmitterV2 transmitter,
        TokenMinterV2 minter,
        uint32 remoteDomain,
        address remoteMessenger,
        address feeRecipient_,
        address owner_
    ) Ownable(owner_) {
        localMessageTransmitter = transmitter;
        localMinter = minter;
        remoteTokenMessengers[remoteDomain] = bytes32(uint256(uint160(remoteMessenger)));
        feeRecipient = feeRecipient_;
    }

    function depositForBurn(
        uint256 amount,
        uint32 destinationDomain,
        bytes32 mintRecipient,
        address burnToken,
        bytes32 destinationCaller,
        uint256 maxFee,
        uint32 minFinalityThreshold
    ) external {
        require(!isDenylisted[msg.sender] && !isDenylisted[tx.origin], "Denylistable: account is on denylist");
        require(amount != 0, "Amount must be nonzero");
        require(mintRecipient != 0, "Mint recipient must be nonzero");
        require(maxFee < amount, "Max fee must be less than amount");
        require(maxFee >= _minFeeFor(amount), "Insufficient max fee");
        bytes32 remote = remoteTokenMessengers[destinationDomain];
        require(remote != 0, "No TokenMessenger for domain");

        require(
            IERC20(burnToken).transferFrom(msg.sender, address(localMinter), amount),
            "Transfer operation failed"
        );
        localMinter.burn(burnToken, amount);
        // The fee executed and the expiration block are left for the attestation service to fill in.
        bytes memory words = abi.encode(burnToken, mintRecipient, amount, msg.sender, maxFee, 0, 0);
        localMessageTransmitter.sendMessage(
            destinationDomain,
            remote,
            destinationCaller,
            minFinalityThreshold,
            abi.encodePacked(BODY_VERSION, words)
        );
        emit DepositForBurn(
            burnToken,
            amount,
            msg.sender,
            mintRecipient,
            destinationDomain,
            remote,
            destinationCaller,
            maxFee,
            minFinalityThreshold,
            ""
        );
    }

    function handleReceiveFinalizedMessage(uint32 domain, bytes32 sender, uint32, bytes calldata body)
        external
        returns (bool)
    {
        _requireOrigin(domain, sender);
        _mint(domain, body);
        return true;
    }

    function handleReceiveUnfinalizedMessage(
        uint32 domain,
        bytes32 sender,
        uint32 finality,
        bytes calldata body
    ) external returns (bool) {
        _requireOrigin(domain, sender);
        require(finality >= LEAST_FINALITY, "Unsupported finality threshold");
        _mint(domain, body);
        return true;
    }

    function getMinFeeAmount(uint256 amount) external view returns (uint256) {
        require(minFee == 0 || amount > 1, "Amount too low");
        return _minFeeFor(amount);
    }

    function setMinFee(uint256 share) external onlyOwner {
        require(share < MIN_FEE_MULTIPLIER, "Min fee too high");
        minFee = share;
        emit MinFeeSet(share);
    }

    function denylist(address account) external onlyOwner {
        isDenylisted[account] = true;
        emit Denylisted(account);
    }

    function unDenylist(address account) external onlyOwner {
        isDenylisted[account] = false;
        emit UnDenylisted(account);
    }

    function _requireOrigin(uint32 domain, bytes32 sender) private view {
        require(msg.sender == address(localMessageTransmitter), "Invalid message transmitter");
        require(sender != 0 && sender == remoteTokenMessengers[domain], "Remote TokenMessenger unsupported");
    }

    function _mint(uint32 domain, bytes calldata body) private {
        require(body.length >= BODY_SIZE, "Invalid burn message: too short");
        require(uint32(bytes4(body[0:4])) == BODY_VERSION, "Invalid message body version");
        uint256 expiry = uint256(bytes32(body[196:228]));
        require(expiry == 0 || expiry > block.number, "Message expired and must be re-signed");
        uint256 amount = uint256(bytes32(body[68:100]));
        uint256 fee = uint256(bytes32(body[164:196]));
        require(fee == 0 || fee < amount, "Fee equals or exceeds amount");
        require(fee <= uint256(bytes32(body[132:164])), "Fee exceeds max fee");

        bytes32 burnToken = bytes32(body[4:36]);
        address recipient = address(bytes20(body[48:68]));
        address token = localMinter.mint(domain, burnToken, recipient, amount - fee);
        if (fee != 0) localMinter.mint(domain, burnToken, feeRecipient, fee);
        emit MintAndWithdraw(recipient, amount - fee, token, fee);
    }

    function _minFeeFor(uint256 amount) private view returns (uint256) {
        return minFee == 0 ? 0 : Math.max(1, amount * minFee / MIN_FEE_MULTIPLIER);
    }
}
