-- XIP-23's mode: the wallets that a key service keeps for a user, and the passkey that unlocks them.
CREATE TABLE wallets (
    account    TEXT PRIMARY KEY REFERENCES users (account),
    passkey_id TEXT NOT NULL REFERENCES passkeys (key_id),
    sudo_id    TEXT NOT NULL,
    -- JSON: all their public keys, and the service's name for them.
    record     TEXT NOT NULL
);

-- A signature that waits for the passkey. It is sealed under the token of the session that asked.
CREATE TABLE wallet_requests (
    account    TEXT PRIMARY KEY REFERENCES wallets (account),
    sealed     TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX wallet_requests_by_expiry ON wallet_requests (expires_at);

-- Rescue keys that the key nodes hold. A row grants nothing: the nodes and the account decide.
CREATE TABLE rescue_keys (
    account   TEXT NOT NULL REFERENCES users (account),
    key_id    TEXT NOT NULL,
    enrolment TEXT NOT NULL,
    PRIMARY KEY (account, key_id)
);
