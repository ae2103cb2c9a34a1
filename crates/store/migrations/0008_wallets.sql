-- XIP-23's mode: the wallets that a key service keeps for a user, and the passkey that unlocks them.
CREATE TABLE wallets (
    account    TEXT PRIMARY KEY REFERENCES users (account),
    passkey_id TEXT NOT NULL REFERENCES passkeys (key_id),
    sudo_id    TEXT NOT NULL,
    -- JSON: all their public keys, and the service's name for them.
    record     TEXT NOT NULL
);

-- Rescue keys that the key nodes hold. A row grants nothing: the nodes and the account decide.
CREATE TABLE rescue_keys (
    account   TEXT NOT NULL REFERENCES users (account),
    key_id    TEXT NOT NULL,
    enrolment TEXT NOT NULL,
    PRIMARY KEY (account, key_id)
);
