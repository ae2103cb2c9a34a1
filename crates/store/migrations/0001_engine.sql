-- Addresses, hashes and bytes are lower-case hex with 0x, amounts are decimal text, and times are Unix seconds.

-- Hands out numbers in the order of commits, which no database's own sequences promise.
CREATE TABLE counters (
    name  TEXT PRIMARY KEY,
    value BIGINT NOT NULL
);

-- Who does each piece of background work. Here, the time is in milliseconds.
CREATE TABLE leases (
    name       TEXT PRIMARY KEY,
    token      BIGINT NOT NULL,
    expires_at BIGINT NOT NULL
);

CREATE TABLE accounts (
    address    TEXT PRIMARY KEY,
    number     BIGINT NOT NULL UNIQUE,
    first_keys TEXT NOT NULL
);

-- The main history: what every chain should come to hold.
CREATE TABLE key_updates (
    account  TEXT NOT NULL REFERENCES accounts (address),
    position BIGINT NOT NULL,
    content  TEXT NOT NULL,
    PRIMARY KEY (account, position)
);

-- When to compare an account's keys across chains. The revision rises whenever they may have moved.
CREATE TABLE key_checks (
    account  TEXT PRIMARY KEY REFERENCES accounts (address),
    revision BIGINT NOT NULL,
    due_at   BIGINT
);
CREATE INDEX key_checks_due ON key_checks (due_at) WHERE due_at IS NOT NULL;

-- A row exists once the account's past on that chain has been read.
CREATE TABLE account_chains (
    account        TEXT NOT NULL REFERENCES accounts (address),
    chain_id       BIGINT NOT NULL,
    account_number BIGINT NOT NULL,
    -- Null from a transfer until the follower has read it again.
    usdc_balance   TEXT,
    -- The chain's time at which a proposal ripens.
    ripens_at      BIGINT,
    -- The version of the keys from which the main history's next update does not hold on this chain.
    stuck_at       BIGINT,
    PRIMARY KEY (account, chain_id)
);
CREATE INDEX account_chains_adopted ON account_chains (chain_id, account_number);
CREATE INDEX account_chains_stale ON account_chains (chain_id) WHERE usdc_balance IS NULL;
CREATE INDEX account_chains_ripening ON account_chains (chain_id, ripens_at) WHERE ripens_at IS NOT NULL;

-- Blocks that have been followed. The highest is the cursor, and the others find where a reorg began.
CREATE TABLE checkpoints (
    chain_id BIGINT NOT NULL,
    block    BIGINT NOT NULL,
    hash     TEXT NOT NULL,
    PRIMARY KEY (chain_id, block)
);

-- The logs from which an account's state on a chain follows.
CREATE TABLE events (
    chain_id  BIGINT NOT NULL,
    block     BIGINT NOT NULL,
    log_index BIGINT NOT NULL,
    account   TEXT NOT NULL REFERENCES accounts (address),
    time      BIGINT NOT NULL,
    log       TEXT NOT NULL,
    PRIMARY KEY (chain_id, block, log_index)
);
CREATE INDEX events_of_account ON events (account, chain_id, block, log_index);

CREATE TABLE activity (
    chain_id  BIGINT NOT NULL,
    block     BIGINT NOT NULL,
    log_index BIGINT NOT NULL,
    account   TEXT NOT NULL REFERENCES accounts (address),
    time      BIGINT NOT NULL,
    tx_hash   TEXT NOT NULL,
    kind      TEXT NOT NULL,
    transfer  TEXT,
    PRIMARY KEY (chain_id, block, log_index, account)
);
CREATE INDEX activity_of_account ON activity (account, time, chain_id, block, log_index);

CREATE TABLE notifications (
    id       BIGINT PRIMARY KEY,
    account  TEXT NOT NULL REFERENCES accounts (address),
    -- What it is about, so that a thing seen on several chains is told once.
    subject  TEXT NOT NULL,
    kind     TEXT NOT NULL,
    chain_id BIGINT NOT NULL,
    time     BIGINT NOT NULL,
    proposal TEXT,
    ready_at BIGINT,
    UNIQUE (account, subject)
);
CREATE INDEX notifications_of_account ON notifications (account, id);

-- The relayer's queue: operations, key updates and keepers' other calls.
CREATE TABLE jobs (
    id           TEXT PRIMARY KEY,
    chain_id     BIGINT NOT NULL,
    position     BIGINT NOT NULL,
    account      TEXT NOT NULL,
    content      TEXT NOT NULL,
    gas          BIGINT NOT NULL,
    queued_block BIGINT NOT NULL,
    status       TEXT NOT NULL CHECK (status IN ('queued', 'sent', 'executed', 'failed')),
    -- How many transactions it has been put in, fee bumps aside.
    sendings     BIGINT NOT NULL,
    -- The transaction that carries it, until that is final.
    sender       TEXT,
    nonce        BIGINT,
    tx_hash      TEXT,
    block        BIGINT,
    failure      TEXT
);
CREATE INDEX jobs_queued ON jobs (chain_id, position) WHERE status = 'queued';
CREATE INDEX jobs_open ON jobs (account, chain_id, position) WHERE status IN ('queued', 'sent');
CREATE INDEX jobs_carried ON jobs (chain_id, sender, nonce) WHERE sender IS NOT NULL;
CREATE INDEX jobs_executed ON jobs (chain_id, block) WHERE status = 'executed';

-- What has been signed and is not final. Fee bumps share a nonce.
CREATE TABLE transactions (
    chain_id   BIGINT NOT NULL,
    sender     TEXT NOT NULL,
    nonce      BIGINT NOT NULL,
    attempt    BIGINT NOT NULL,
    raw        TEXT NOT NULL,
    -- Where the nonce was mined, by whichever attempt.
    block      BIGINT,
    block_hash TEXT,
    PRIMARY KEY (chain_id, sender, nonce, attempt)
);
