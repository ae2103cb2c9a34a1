CREATE TABLE users (
    account    TEXT PRIMARY KEY REFERENCES accounts (address),
    username   TEXT NOT NULL,
    -- Two forms of the username that are equal for names that could be mistaken for each other.
    folded     TEXT NOT NULL UNIQUE,
    shape      TEXT NOT NULL UNIQUE,
    created_at BIGINT NOT NULL
);

-- A row grants nothing: the account's keys say whether a passkey signs in.
CREATE TABLE passkeys (
    credential_id TEXT PRIMARY KEY,
    -- Unique, or anyone could register another's public key under a credential of their own.
    key_id        TEXT NOT NULL UNIQUE,
    account       TEXT NOT NULL REFERENCES users (account),
    x             TEXT NOT NULL,
    y             TEXT NOT NULL,
    counter       BIGINT NOT NULL,
    created_at    BIGINT NOT NULL
);

CREATE TABLE sessions (
    token_hash    TEXT PRIMARY KEY,
    credential_id TEXT NOT NULL REFERENCES passkeys (credential_id),
    expires_at    BIGINT NOT NULL
);
CREATE INDEX sessions_of_passkey ON sessions (credential_id);
CREATE INDEX sessions_by_expiry ON sessions (expires_at);

CREATE TABLE ceremonies (
    id         TEXT PRIMARY KEY,
    number     BIGINT NOT NULL UNIQUE,
    purpose    TEXT NOT NULL,
    -- Empty for a sign-in.
    username   TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);

-- Confirmed addresses for notifications.
CREATE TABLE emails (
    account TEXT PRIMARY KEY REFERENCES users (account),
    address TEXT NOT NULL
);

-- An account's latest code. The row outlives the code, to count how many were sent in the hour.
CREATE TABLE email_codes (
    account      TEXT PRIMARY KEY REFERENCES users (account),
    address      TEXT NOT NULL,
    code         TEXT NOT NULL,
    tries_left   BIGINT NOT NULL,
    expires_at   BIGINT NOT NULL,
    hour_ends_at BIGINT NOT NULL,
    sent_in_hour BIGINT NOT NULL
);

-- Mail that no SMTP server has accepted yet.
CREATE TABLE outbox (
    id         BIGINT PRIMARY KEY,
    recipient  TEXT NOT NULL,
    subject    TEXT NOT NULL,
    body       TEXT NOT NULL,
    attempts   BIGINT NOT NULL,
    due_at     BIGINT NOT NULL,
    expires_at BIGINT NOT NULL
);
