-- In these two tables, due_at and since are Unix milliseconds.

-- One row for each burn by an account, at the place of the account's own event.
CREATE TABLE bridge_transfers (
    chain_id  BIGINT NOT NULL,
    block     BIGINT NOT NULL,
    log_index BIGINT NOT NULL,
    account   TEXT NOT NULL REFERENCES accounts (address),
    time      BIGINT NOT NULL,
    tx_hash   TEXT NOT NULL,
    burn      TEXT NOT NULL,
    progress  TEXT NOT NULL,
    -- Null once the mint is final.
    due_at    BIGINT,
    PRIMARY KEY (chain_id, block, log_index)
);
CREATE INDEX bridge_transfers_of_account ON bridge_transfers (account, time, chain_id, block, log_index);
CREATE INDEX bridge_transfers_due ON bridge_transfers (due_at) WHERE due_at IS NOT NULL;

-- When to look for a deposit to forward. The revision rises whenever the balance or the settings move.
CREATE TABLE deposit_checks (
    account  TEXT PRIMARY KEY REFERENCES accounts (address),
    revision BIGINT NOT NULL,
    since    BIGINT NOT NULL,
    due_at   BIGINT,
    hold     TEXT
);
CREATE INDEX deposit_checks_due ON deposit_checks (due_at) WHERE due_at IS NOT NULL;
