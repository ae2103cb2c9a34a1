CREATE TABLE cosigned_users (
    account TEXT PRIMARY KEY REFERENCES users (account),
    -- Where codes go. Unlike the address for notifications, a session cannot change it.
    email   TEXT NOT NULL
);

CREATE TABLE cosigned_sessions (
    token_hash TEXT PRIMARY KEY,
    account    TEXT NOT NULL REFERENCES cosigned_users (account),
    key_id     TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX cosigned_sessions_by_expiry ON cosigned_sessions (expires_at);

-- What waits for a mailed code.
CREATE TABLE code_requests (
    id         TEXT PRIMARY KEY,
    account    TEXT NOT NULL,
    content    TEXT NOT NULL,
    code       TEXT NOT NULL,
    tries_left BIGINT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX code_requests_by_expiry ON code_requests (expires_at);

-- All that the co-signer has signed. Only these are signed again after a rotation.
CREATE TABLE cosignatures (
    signature TEXT PRIMARY KEY,
    account   TEXT NOT NULL,
    digest    TEXT NOT NULL,
    signer    TEXT NOT NULL,
    signed_at BIGINT NOT NULL
);
CREATE INDEX cosignatures_by_digest ON cosignatures (digest);
CREATE INDEX cosignatures_of_account ON cosignatures (account);
