CREATE TABLE _sqlx_migrations (
    version BIGINT PRIMARY KEY,
    description TEXT NOT NULL,
    installed_on TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP,
    success BOOLEAN NOT NULL,
    checksum BLOB NOT NULL,
    execution_time BIGINT NOT NULL
);
CREATE TABLE counters (
    name  TEXT PRIMARY KEY,
    value BIGINT NOT NULL
);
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
CREATE TABLE key_updates (
    account  TEXT NOT NULL REFERENCES accounts (address),
    position BIGINT NOT NULL,
    content  TEXT NOT NULL,
    PRIMARY KEY (account, position)
);
CREATE TABLE key_checks (
    account  TEXT PRIMARY KEY REFERENCES accounts (address),
    revision BIGINT NOT NULL,
    due_at   BIGINT
);
CREATE INDEX key_checks_due ON key_checks (due_at) WHERE due_at IS NOT NULL;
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
CREATE TABLE checkpoints (
    chain_id BIGINT NOT NULL,
    block    BIGINT NOT NULL,
    hash     TEXT NOT NULL,
    PRIMARY KEY (chain_id, block)
);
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
    transfer  TEXT, announced BIGINT NOT NULL DEFAULT 0,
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
, funding TEXT NOT NULL DEFAULT 'sponsored', announced TEXT NOT NULL DEFAULT '');
CREATE INDEX jobs_queued ON jobs (chain_id, position) WHERE status = 'queued';
CREATE INDEX jobs_open ON jobs (account, chain_id, position) WHERE status IN ('queued', 'sent');
CREATE INDEX jobs_carried ON jobs (chain_id, sender, nonce) WHERE sender IS NOT NULL;
CREATE INDEX jobs_executed ON jobs (chain_id, block) WHERE status = 'executed';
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
CREATE TABLE users (
    account    TEXT PRIMARY KEY REFERENCES accounts (address),
    username   TEXT NOT NULL,
    -- Two forms of the username that are equal for names that could be mistaken for each other.
    folded     TEXT NOT NULL UNIQUE,
    shape      TEXT NOT NULL UNIQUE,
    created_at BIGINT NOT NULL
);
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
CREATE TABLE emails (
    account TEXT PRIMARY KEY REFERENCES users (account),
    address TEXT NOT NULL
);
CREATE TABLE email_codes (
    account      TEXT PRIMARY KEY REFERENCES users (account),
    address      TEXT NOT NULL,
    code         TEXT NOT NULL,
    tries_left   BIGINT NOT NULL,
    expires_at   BIGINT NOT NULL,
    hour_ends_at BIGINT NOT NULL,
    sent_in_hour BIGINT NOT NULL
);
CREATE TABLE outbox (
    id         BIGINT PRIMARY KEY,
    recipient  TEXT NOT NULL,
    subject    TEXT NOT NULL,
    body       TEXT NOT NULL,
    attempts   BIGINT NOT NULL,
    due_at     BIGINT NOT NULL,
    expires_at BIGINT NOT NULL
);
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
CREATE TABLE deposit_checks (
    account  TEXT PRIMARY KEY REFERENCES accounts (address),
    revision BIGINT NOT NULL,
    since    BIGINT NOT NULL,
    due_at   BIGINT,
    hold     TEXT
);
CREATE INDEX deposit_checks_due ON deposit_checks (due_at) WHERE due_at IS NOT NULL;
CREATE TABLE trading_events (
    chain_id    BIGINT NOT NULL,
    block       BIGINT NOT NULL,
    log_index   BIGINT NOT NULL,
    trader      TEXT NOT NULL,
    time        BIGINT NOT NULL,
    tx_hash     TEXT NOT NULL,
    event       TEXT NOT NULL,
    -- 1 for a fill, until the keeper has seen to its fee.
    fee_pending BIGINT NOT NULL,
    PRIMARY KEY (chain_id, block, log_index)
);
CREATE INDEX trading_events_of_trader ON trading_events (trader, time, chain_id, block, log_index);
CREATE INDEX trading_events_fee_pending ON trading_events (chain_id, block) WHERE fee_pending = 1;
CREATE TABLE market_prices (
    chain_id  BIGINT NOT NULL,
    market_id BIGINT NOT NULL,
    time      BIGINT NOT NULL,
    price     TEXT NOT NULL,
    PRIMARY KEY (chain_id, market_id, time)
);
CREATE TABLE mfa_users (
    account   TEXT PRIMARY KEY REFERENCES users (account),
    enrolment TEXT NOT NULL,
    version   BIGINT NOT NULL,
    policy    TEXT NOT NULL
);
CREATE TABLE mfa_factors (
    id          TEXT PRIMARY KEY,
    account     TEXT NOT NULL REFERENCES mfa_users (account),
    sealed      TEXT NOT NULL,
    -- A keyed hash of the address, for an email.
    lookup      TEXT UNIQUE,
    -- The last TOTP step, or a passkey's signature counter.
    counter     BIGINT NOT NULL,
    -- Set until the nodes are seen to have adopted it: the enrolment's version that would.
    pending_for BIGINT,
    added_at    BIGINT NOT NULL
);
CREATE INDEX mfa_factors_of_account ON mfa_factors (account);
CREATE TABLE mfa_sessions (
    token_hash TEXT PRIMARY KEY,
    account    TEXT NOT NULL REFERENCES mfa_users (account),
    expires_at BIGINT NOT NULL
);
CREATE INDEX mfa_sessions_of_account ON mfa_sessions (account);
CREATE INDEX mfa_sessions_by_expiry ON mfa_sessions (expires_at);
CREATE TABLE mfa_flows (
    id_hash    TEXT PRIMARY KEY,
    sealed     TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX mfa_flows_by_expiry ON mfa_flows (expires_at);
CREATE TABLE mfa_attempts (
    subject TEXT PRIMARY KEY,
    spent   BIGINT NOT NULL,
    ends_at BIGINT NOT NULL
);
CREATE INDEX mfa_attempts_by_end ON mfa_attempts (ends_at);
CREATE TABLE attestation_keys (
    day    BIGINT PRIMARY KEY,
    sealed TEXT NOT NULL
);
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
CREATE TABLE code_requests (
    id         TEXT PRIMARY KEY,
    account    TEXT NOT NULL,
    content    TEXT NOT NULL,
    code       TEXT NOT NULL,
    tries_left BIGINT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX code_requests_by_expiry ON code_requests (expires_at);
CREATE TABLE cosignatures (
    signature TEXT PRIMARY KEY,
    account   TEXT NOT NULL,
    digest    TEXT NOT NULL,
    signer    TEXT NOT NULL,
    signed_at BIGINT NOT NULL
);
CREATE INDEX cosignatures_by_digest ON cosignatures (digest);
CREATE INDEX cosignatures_of_account ON cosignatures (account);
CREATE TABLE grants (
    id            TEXT PRIMARY KEY,
    number        BIGINT NOT NULL,
    account       TEXT NOT NULL REFERENCES accounts (address),
    chain_id      BIGINT NOT NULL,
    label         TEXT,
    content       TEXT NOT NULL,
    signature     TEXT NOT NULL,
    granted_at    BIGINT NOT NULL,
    -- Where the chain revoked or invalidated it.
    revoked_block BIGINT
);
CREATE INDEX grants_of_account ON grants (account, number);
CREATE INDEX grants_by_time ON grants (account, chain_id, granted_at);
CREATE INDEX grants_revoked ON grants (chain_id, revoked_block) WHERE revoked_block IS NOT NULL;
CREATE TABLE resting_orders (
    id            TEXT PRIMARY KEY,
    number        BIGINT NOT NULL,
    account       TEXT NOT NULL REFERENCES accounts (address),
    chain_id      BIGINT NOT NULL,
    grant_id      TEXT NOT NULL REFERENCES grants (id),
    market_id     BIGINT NOT NULL,
    content       TEXT NOT NULL,
    proof         TEXT NOT NULL,
    placed_at     BIGINT NOT NULL,
    -- Which price it waits for, and in which direction. The price has 64 hex digits, so that it sorts.
    watch         TEXT NOT NULL,
    price         TEXT NOT NULL,
    -- 1 from before its trigger is queued until that has an outcome.
    claimed       BIGINT NOT NULL,
    cancel_reason TEXT,
    -- Where the chain closed it: with a transaction by triggering it, and without one by cancelling it.
    final_block   BIGINT,
    tx_hash       TEXT,
    -- Why the latest try came to nothing, and when the next is due.
    hold          TEXT,
    retry_at      BIGINT NOT NULL,
    pause         BIGINT NOT NULL
);
CREATE INDEX resting_orders_of_account ON resting_orders (account, number);
CREATE INDEX resting_orders_by_time ON resting_orders (account, chain_id, placed_at);
CREATE INDEX resting_orders_open ON resting_orders (account, number)
    WHERE final_block IS NULL AND (cancel_reason IS NULL OR claimed = 1);
CREATE INDEX resting_orders_waiting ON resting_orders (chain_id, market_id, watch, price)
    WHERE final_block IS NULL AND cancel_reason IS NULL AND claimed = 0;
CREATE INDEX resting_orders_claimed ON resting_orders (chain_id) WHERE claimed = 1;
CREATE INDEX resting_orders_final ON resting_orders (chain_id, final_block) WHERE final_block IS NOT NULL;
CREATE TABLE endings (
    chain_id  BIGINT NOT NULL,
    block     BIGINT NOT NULL,
    log_index BIGINT NOT NULL,
    account   TEXT NOT NULL REFERENCES accounts (address),
    kind      TEXT NOT NULL CHECK (kind IN ('key', 'keys', 'order', 'orders')),
    -- A grant's or an order's id. The zero address stands for every grant, and market 0 for every market.
    subject   TEXT NOT NULL,
    market_id BIGINT NOT NULL,
    through   BIGINT NOT NULL,
    PRIMARY KEY (chain_id, block, log_index)
);
CREATE INDEX endings_of_account ON endings (account, chain_id, subject);
CREATE INDEX endings_by_time ON endings (account, chain_id, through);
CREATE TABLE wallets (
    account    TEXT PRIMARY KEY REFERENCES users (account),
    passkey_id TEXT NOT NULL REFERENCES passkeys (key_id),
    sudo_id    TEXT NOT NULL,
    -- JSON: all their public keys, and the service's name for them.
    record     TEXT NOT NULL
);
CREATE TABLE wallet_requests (
    account    TEXT PRIMARY KEY REFERENCES wallets (account),
    sealed     TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX wallet_requests_by_expiry ON wallet_requests (expires_at);
CREATE TABLE rescue_keys (
    account   TEXT NOT NULL REFERENCES users (account),
    key_id    TEXT NOT NULL,
    enrolment TEXT NOT NULL,
    PRIMARY KEY (account, key_id)
);
CREATE INDEX jobs_senders ON jobs (account, chain_id, sender) WHERE sender IS NOT NULL;
CREATE INDEX jobs_defences ON jobs (chain_id, account) WHERE funding = 'defence' AND status IN ('queued', 'sent');
CREATE TABLE budgets (
    chain_id BIGINT NOT NULL,
    day      BIGINT NOT NULL,
    name     TEXT NOT NULL,
    gas      BIGINT NOT NULL,
    PRIMARY KEY (chain_id, day, name)
);
CREATE INDEX jobs_unannounced ON jobs (position) WHERE status IN ('executed', 'failed') AND announced <> status;
CREATE INDEX activity_unannounced ON activity (time) WHERE announced = 0;
CREATE TABLE webhook_messages (
    endpoint TEXT NOT NULL,
    id       TEXT NOT NULL,
    body     TEXT NOT NULL,
    attempts BIGINT NOT NULL,
    due_at   BIGINT NOT NULL,
    PRIMARY KEY (endpoint, id)
);
CREATE INDEX webhook_messages_due ON webhook_messages (endpoint, due_at);
CREATE TABLE pinned_settings (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
);
CREATE TABLE solana_vaults (
    account          TEXT PRIMARY KEY REFERENCES accounts (address),
    -- Rises whenever there may be new work, so that a keeper's check cannot put that off.
    revision         BIGINT NOT NULL,
    due_at           BIGINT NOT NULL,
    -- In base58: what a current Owner signed through this service.
    recovery_address TEXT,
    -- A key update for this vault alone.
    repair           TEXT,
    -- JSON, with the signed bytes of the transaction that is in flight.
    progress         TEXT NOT NULL
);
CREATE INDEX solana_vaults_due ON solana_vaults (due_at);
CREATE TABLE solana_operations (
    id          TEXT PRIMARY KEY,
    account     TEXT NOT NULL REFERENCES solana_vaults (account),
    position    BIGINT NOT NULL,
    -- Which of the vault's two nonces it spends.
    lane        TEXT NOT NULL CHECK (lane IN ('owner', 'rescue')),
    content     TEXT NOT NULL,
    time        BIGINT NOT NULL,
    -- The lamports that it takes from the sponsorship budget.
    cost        BIGINT NOT NULL,
    status      TEXT NOT NULL CHECK (status IN ('queued', 'sent', 'executed', 'failed')),
    executed_in TEXT,
    failure     TEXT
);
CREATE INDEX solana_operations_open ON solana_operations (account, position) WHERE status IN ('queued', 'sent');
CREATE INDEX solana_operations_of_account ON solana_operations (account, time);
CREATE INDEX solana_operations_by_time ON solana_operations (time);
INSERT INTO _sqlx_migrations VALUES(1,'engine','2026-12-21 07:02:07',TRUE,X'F3AF526F47ECD6EBE685A733D2D323277722115467C020D65ECCAB6D1E1EA8DE6B88004F4064A1B5370597E175F21500',2454403);
INSERT INTO _sqlx_migrations VALUES(2,'users','2026-12-21 07:02:07',TRUE,X'8AFF8E4A2A7FE3B29123752D693725B8BE630B984C752494E285681786AF4CCA7F0AD0A98285FAAEAA0F2C17AE172DDE',1767067);
INSERT INTO _sqlx_migrations VALUES(3,'bridge','2026-12-21 07:02:07',TRUE,X'D02B3E43180A2737CB068A91F1F78E448956B0504198E7323C5EDC1E6645D7EF6306C154840E7BC958FE2F3EA79BC9E6',1045660);
INSERT INTO _sqlx_migrations VALUES(4,'trading','2026-12-21 07:02:07',TRUE,X'F7B3337B5847881F1B59F862CAF850ED78B6770F6249058D33D610C1DF741005FD68493AD5371BB91C6831B23E642025',1100662);
INSERT INTO _sqlx_migrations VALUES(5,'mfa','2026-12-21 07:02:07',TRUE,X'0AA2DBF2637BFF36866367FC5ABF5B3B7038F81D8AD3C128187AABDF9748A12EF9E2E7E1D9A5F1DC293582DBFF821AA0',1609081);
INSERT INTO _sqlx_migrations VALUES(6,'cosigned','2026-12-21 07:02:07',TRUE,X'FCEA8A2F19A9E9AB543EE2E9DC2540CF7F14547137EF76FE2D96CE8B027CC2BEDC986A3A419343A1084BE62534521824',1439297);
INSERT INTO _sqlx_migrations VALUES(7,'delegation','2026-12-21 07:02:07',TRUE,X'F0305B222CE60C10301F2502708241D9B7401C9B8E87E708835A7F0DCD5007AC03916E47FE0B3662809B5D2DA493A791',1652345);
INSERT INTO _sqlx_migrations VALUES(8,'wallets','2026-12-21 07:02:07',TRUE,X'F061EFB4E798A521E4C3FA8CCBEB98635AF8C39AC6785FDDC3B8EDAEDDE89EA4B7FB906A91460483297993B90C295FEF',1052340);
INSERT INTO _sqlx_migrations VALUES(9,'relayer','2026-12-21 07:02:07',TRUE,X'977863B8118ADDFE0ABA99AB26C4DCE61C30D73F4B5DA426CAB94170C6BDFC9834AD8661C74733A94C9B95D012857C9C',1646787);
INSERT INTO _sqlx_migrations VALUES(10,'webhooks','2026-12-21 07:02:07',TRUE,X'0FE89FA24EFCA66AF899EAD22FD1EC15C481354FADD7EB90084395F0BE1FD6DA0BB6C280116A2D5E1188429E75CE4EB4',2767260);
INSERT INTO _sqlx_migrations VALUES(11,'solana','2026-12-21 07:02:07',TRUE,X'7A3B864F224CB91D34F8CA9BF70CAC3585EBC9F983E0945AFB1753E27F4C85B40ED654C0CAD93F04C433FD5895EE334F',1305679);
INSERT INTO counters VALUES('ceremonies',5);
INSERT INTO counters VALUES('accounts',7);
INSERT INTO counters VALUES('outbox',6);
INSERT INTO counters VALUES('notifications',3);
INSERT INTO counters VALUES('mailed',3);
INSERT INTO counters VALUES('grants',2);
INSERT INTO counters VALUES('jobs',15);
INSERT INTO counters VALUES('orders',1);
INSERT INTO counters VALUES('solana operations',3);
INSERT INTO accounts VALUES('0xcffe4a16c7b3c2acce0350b517c61f05410e59ae',1,'{"threshold":1,"keys":[{"role":"sudo","kind":"passkey","weight":1,"id":"0xc9a4AB31dE1281C0dDCf8FbA6D4e13f34DD1A5Be"},{"role":"operations","kind":"address","weight":0,"id":"0xf1536DD76034a86eef5f7e6c072185a8b5c2c119"},{"role":"rescue","kind":"address","weight":0,"id":"0x8f5dfC065eC7738e682A4Ae514Bf1CDD7A995241"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x23474370976C3bB17757E623A37a728DDB71A5B1"}]}');
INSERT INTO accounts VALUES('0xd16c1c9251ab85d22c405e6b35080f0ab0818b59',2,'{"threshold":2,"keys":[{"role":"sudo","kind":"address","weight":1,"id":"0x3a50700c2F5EBd3Daf1B447A3788f3fc4970512f"},{"role":"sudo","kind":"address","weight":1,"id":"0x53477BBA046273E1DA853C23c07B632447231342"}]}');
INSERT INTO accounts VALUES('0xdebab859e53f74f34edf02619ea7e278360cf057',3,'{"threshold":1,"keys":[{"role":"browser","kind":"p256","weight":0,"id":"0x47AAB5fB5b837De43707a47462C3E711378406e0"},{"role":"mfa","kind":"frost","weight":0,"id":"0x616FCf6B08181DCbB6Dd63850B77B54671a3EfA7"},{"role":"recovery","kind":"frost","weight":0,"id":"0xA49dcAfB4b46E4ba95790F97f6791217048E0c0C"},{"role":"operations","kind":"address","weight":0,"id":"0xf1536DD76034a86eef5f7e6c072185a8b5c2c119"}]}');
INSERT INTO accounts VALUES('0x4e04f7fa7400fc8b2125ac3ba52a01a8ba7a6d8c',4,'{"threshold":1,"keys":[{"role":"sudo","kind":"frost","weight":1,"id":"0xfe27662984455eB749277f8f07537178B3d2efC3"},{"role":"operations","kind":"frost","weight":0,"id":"0xba4863A06048a6118ca2198732A4db5f2208E69D"},{"role":"operations","kind":"address","weight":0,"id":"0xf1536DD76034a86eef5f7e6c072185a8b5c2c119"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x23474370976C3bB17757E623A37a728DDB71A5B1"}]}');
INSERT INTO accounts VALUES('0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',5,'{"threshold":1,"keys":[{"role":"sudo","kind":"address","weight":1,"id":"0xD9091811c84Ce3C43E5F8B6Cc4f05E0DaDB99337"},{"role":"rescue","kind":"address","weight":0,"id":"0x800f5Ff3Bcce71a28AAb0c3f30aefC8356b79F24"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x23474370976C3bB17757E623A37a728DDB71A5B1"}]}');
INSERT INTO accounts VALUES('0x60f21357d7572edaa84a85e37b28aa00bfea6c12',6,'{"threshold":1,"keys":[{"role":"sudo","kind":"passkey","weight":1,"id":"0x83c60F26B7BE6a41d68E770D044aE99e832B3433"},{"role":"operations","kind":"address","weight":0,"id":"0xf1536DD76034a86eef5f7e6c072185a8b5c2c119"},{"role":"rescue","kind":"address","weight":0,"id":"0xf5800A947A032ac228e9bE3c5BF99265cD008989"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0xcEbc797E2f79f19eCb27FBeF8a2E5C6eFda593F6"}]}');
INSERT INTO accounts VALUES('0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',7,'{"threshold":1,"keys":[{"role":"sudo","kind":"passkey","weight":1,"id":"0xE842464cf8617BfCdC8F5E406Dc69D2008d9Bc4D"},{"role":"operations","kind":"address","weight":0,"id":"0xf1536DD76034a86eef5f7e6c072185a8b5c2c119"},{"role":"rescue","kind":"address","weight":0,"id":"0x0589593EaA32A63Ca7Dcb7Fa41d54CAB1e331E55"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x732F945AcA7e8A74290049183d6bEEeEA96db336"}]}');
INSERT INTO key_updates VALUES('0x4e04f7fa7400fc8b2125ac3ba52a01a8ba7a6d8c',0,'{"type":"change","version":0,"keys":{"threshold":1,"keys":[{"role":"sudo","kind":"ed25519","weight":1,"id":"0xdB0Aa6620d511Db910a5a27693235CbF353f4D99"},{"role":"sudo","kind":"frost","weight":1,"id":"0xfe27662984455eB749277f8f07537178B3d2efC3"},{"role":"operations","kind":"frost","weight":0,"id":"0xba4863A06048a6118ca2198732A4db5f2208E69D"},{"role":"operations","kind":"address","weight":0,"id":"0xf1536DD76034a86eef5f7e6c072185a8b5c2c119"},{"role":"rescue","kind":"frost","weight":0,"id":"0x0F179C16C6fdc1a53440d117951b8da36C152952"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x23474370976C3bB17757E623A37a728DDB71A5B1"}]},"signature":"0x000104000301fe27662984455eb749277f8f07537178b3d2efc3040300ba4863a06048a6118ca2198732a4db5f2208e69d040000f1536dd76034a86eef5f7e6c072185a8b5c2c11907000023474370976c3bb17757e623a37a728ddb71a5b1000000a07747d1134bce2a6f00e9c6a3b448026e447132f558482c968c993256ea0ae2435bffdaf97f38312ab4662a4eb7a1c65d6f0351aad15b6049163c1f5042cc1987ba4e9a5b5f3b175f9e0a3cf5cb59e94b7922de4d8f0a4cbb5b4939092b869dcbb6a706d549639caf2e9c8a911252c3600745ccd3425540fce620afc4adad1163ffb0d80d7077da785731db0de5c867c6547ff93a9fad89ad8114e2a279f7f4e0"}');
INSERT INTO key_updates VALUES('0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',0,'{"type":"change","version":0,"keys":{"threshold":1,"keys":[{"role":"sudo","kind":"address","weight":1,"id":"0xD9091811c84Ce3C43E5F8B6Cc4f05E0DaDB99337"},{"role":"recovery","kind":"address","weight":0,"id":"0x762E2dB809408329B7EAb59aE73098e2199290C8"},{"role":"rescue","kind":"address","weight":0,"id":"0x800f5Ff3Bcce71a28AAb0c3f30aefC8356b79F24"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x23474370976C3bB17757E623A37a728DDB71A5B1"}]},"signature":"0x000103000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000041f31167e5dd0d376050fb1bc687d49b92ee3c38b18e60257180ee8cda2e70785219371f6e1f44ebe65b5b5c3b8975c66d7cac9163ac2f7de5ce2f2f9a032ebcec1b"}');
INSERT INTO key_updates VALUES('0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',1,'{"type":"proposal","version":1,"keys":{"threshold":1,"keys":[{"role":"sudo","kind":"address","weight":1,"id":"0xD9091811c84Ce3C43E5F8B6Cc4f05E0DaDB99337"},{"role":"browser","kind":"address","weight":0,"id":"0xbe50FB6f15e02597B6A821f2e37316Ac0750E546"},{"role":"recovery","kind":"address","weight":0,"id":"0x762E2dB809408329B7EAb59aE73098e2199290C8"},{"role":"rescue","kind":"address","weight":0,"id":"0x800f5Ff3Bcce71a28AAb0c3f30aefC8356b79F24"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x23474370976C3bB17757E623A37a728DDB71A5B1"}]},"proposer":"0x762E2dB809408329B7EAb59aE73098e2199290C8","number":"1","signature":"0x000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b101000041bf6d40bd02bd861068fe9a6e6f545d472960f2acd19551393f55063e9e22116b5e4a5cea431297eea39120f1df326ddec2a0699bc613bc728dfe263c2cb00c231c"}');
INSERT INTO key_checks VALUES('0x4e04f7fa7400fc8b2125ac3ba52a01a8ba7a6d8c',1,NULL);
INSERT INTO key_checks VALUES('0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',8,NULL);
INSERT INTO key_checks VALUES('0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',2,NULL);
INSERT INTO account_chains VALUES('0xcffe4a16c7b3c2acce0350b517c61f05410e59ae',31337,1,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xcffe4a16c7b3c2acce0350b517c61f05410e59ae',31338,1,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xd16c1c9251ab85d22c405e6b35080f0ab0818b59',31337,2,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xd16c1c9251ab85d22c405e6b35080f0ab0818b59',31338,2,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xdebab859e53f74f34edf02619ea7e278360cf057',31338,3,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xdebab859e53f74f34edf02619ea7e278360cf057',31337,3,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0x4e04f7fa7400fc8b2125ac3ba52a01a8ba7a6d8c',31338,4,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0x4e04f7fa7400fc8b2125ac3ba52a01a8ba7a6d8c',31337,4,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',31337,5,'0',1798441331,NULL);
INSERT INTO account_chains VALUES('0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',31338,5,'100000000',1798441331,NULL);
INSERT INTO account_chains VALUES('0x60f21357d7572edaa84a85e37b28aa00bfea6c12',31338,6,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0x60f21357d7572edaa84a85e37b28aa00bfea6c12',31337,6,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',31338,7,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',31337,7,'0',NULL,NULL);
INSERT INTO checkpoints VALUES(31337,39,'0x8ebaa8b27fdf496517f4b0e29896d7a43051a8e8f06420094287220bf2859f22');
INSERT INTO checkpoints VALUES(31338,48,'0x05db367da9aef0dfda7c4d7d1dae0242cb277042dc48082884d608c795456ec6');
INSERT INTO checkpoints VALUES(31338,49,'0x4d5ffb89783ecdef4633fdda5d275761fc98903ffb44d63018b74bc956fbf6c1');
INSERT INTO checkpoints VALUES(31337,40,'0x6c8ccd211f9f90d85dc227b4a924f708d4d698279f61cfb537665ed8c44763f4');
INSERT INTO checkpoints VALUES(31338,50,'0x6f1b7aa1bdc43f4b953cdffedde9b472bb69bd862918cf567548dbf218113d1d');
INSERT INTO checkpoints VALUES(31338,51,'0x5c6263c62d3139785f74477178a30f3d9800beff2cac83bb29f69a242a6ab205');
INSERT INTO checkpoints VALUES(31337,41,'0x0c56864d6e9605de445e6db0e216777035e4f8356d9fbe8dd8cb11992dcbb5ad');
INSERT INTO checkpoints VALUES(31338,52,'0x7fcfc085128c8780409643379dda56db743e257c68a0b5ea5328f795d570f4ec');
INSERT INTO checkpoints VALUES(31338,53,'0x4d54010e67453a1fc88f7c06c7289b9bd6b4eac814bc6679b87bda067a46850b');
INSERT INTO checkpoints VALUES(31337,42,'0xb69569bdbd018ccc24b9b1a750e78821da642b2e1ebdfc987bb991f34a010a1c');
INSERT INTO checkpoints VALUES(31337,43,'0x075fea3ea9cf28291f17c641183975611aa91801122d5ce9fe51191254294f6f');
INSERT INTO checkpoints VALUES(31338,54,'0xf65ad97dc151ce49a8f1e881fda5af6b561723a1e8f4101df051ddf6337f30e0');
INSERT INTO checkpoints VALUES(31338,55,'0x5f191fed5ae60ab12f8c7930feb982950a7daa4c9947400339d61c1c20418237');
INSERT INTO checkpoints VALUES(31338,56,'0x15629bf6696a430d45571b33a42d5574238f73f208c7784f53c9554f342bb340');
INSERT INTO checkpoints VALUES(31338,57,'0x3337f438c4a042dd1cf652a0869ce1601c4b9475f9d1fc5adc93573b4da8b853');
INSERT INTO checkpoints VALUES(31337,44,'0x0c7f7ca73bbdc0703f85bd5c69676f053e561b8c25a0c5dfd7d609716c9e51cc');
INSERT INTO checkpoints VALUES(31338,58,'0xb092e566b3efb53784e08198d71b966642254f2064df89aad544099454cd8f01');
INSERT INTO checkpoints VALUES(31338,59,'0x1e425c2d24221267c1426dc1f1bcbf63ebc9306d384d435dd5a269749dcd3b12');
INSERT INTO checkpoints VALUES(31338,60,'0x8256955475cd4a41b95a2b0ff7f88731cde20548d20d3cafd512b8559b340343');
INSERT INTO checkpoints VALUES(31338,61,'0x52673b4762ba6db5ef708e1905eeb0cf60120b248ca58cb056d909ff91656231');
INSERT INTO checkpoints VALUES(31338,62,'0x3af132b55732d66a3972e1679269cb780d613588c754739212ff9c81f08f3bc6');
INSERT INTO checkpoints VALUES(31338,63,'0x78edcdcce9e3f7869489a868f9492bd2ffab17edb2687ac241ef8c7cd5e364a8');
INSERT INTO checkpoints VALUES(31338,64,'0x814d5c50cf06e645ef6d08f25f03e3a02f1761c644588bebf4e527ed6e16a7d4');
INSERT INTO checkpoints VALUES(31338,65,'0x5c4371665557d5eed139f0aff13aa39a3e505a9313dd5246a4a06d0228015cca');
INSERT INTO checkpoints VALUES(31338,66,'0x55ba477d9c94e4bd53085f83d0ce27971abaadf74e71e8e5b419a5395f070f85');
INSERT INTO checkpoints VALUES(31338,67,'0x7ee9c4c4753ecbe7b5b4c83cec0322a8fe7f169001faaa20aeee7d4ce6a11251');
INSERT INTO checkpoints VALUES(31338,68,'0x0e2a3540783b83aa87d1042f579b78e974b07a99b2ace54b057a936c888d4420');
INSERT INTO checkpoints VALUES(31338,69,'0x01e007baa244d279da31fda475d04e0700e9b001e3a69e0a73d8049cdd302715');
INSERT INTO checkpoints VALUES(31337,45,'0x5c098868510080ee8d7fdd749fd3083b239dc62ffb3bde32a5e254b48730e1df');
INSERT INTO events VALUES(31338,51,0,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',1797836531,'{"topics":["0x195bcaf5c86c75410014291983a0bc0b60a4ae2874ff863699229144c361a216","0x0000000000000000000000005147c6e1a2b0f38c716c507ff4d8241ec441b92a","0x0000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc"],"data":"0x18de926dae4e4d8042e46966359c81835fc9cb896d6cde58d306ac6467563221"}');
INSERT INTO events VALUES(31338,51,1,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',1797836531,'{"topics":["0x91cfbb9b7b772b4169e014c99039ff7ed34bc6e870c270e065bbe65fe1b4c1b6"],"data":"0x000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000000a0000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000120000000000000000000000000000000000000000000000000000000000000005f000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000000000000000000000000000000000000000000000000000000000000008d000103000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000041f31167e5dd0d376050fb1bc687d49b92ee3c38b18e60257180ee8cda2e70785219371f6e1f44ebe65b5b5c3b8975c66d7cac9163ac2f7de5ce2f2f9a032ebcec1b00000000000000000000000000000000000000"}');
INSERT INTO events VALUES(31337,41,0,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',1797836531,'{"topics":["0x195bcaf5c86c75410014291983a0bc0b60a4ae2874ff863699229144c361a216","0x0000000000000000000000005147c6e1a2b0f38c716c507ff4d8241ec441b92a","0x0000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc"],"data":"0x18de926dae4e4d8042e46966359c81835fc9cb896d6cde58d306ac6467563221"}');
INSERT INTO events VALUES(31337,41,1,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',1797836531,'{"topics":["0x91cfbb9b7b772b4169e014c99039ff7ed34bc6e870c270e065bbe65fe1b4c1b6"],"data":"0x000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000000a0000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000120000000000000000000000000000000000000000000000000000000000000005f000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000000000000000000000000000000000000000000000000000000000000008d000103000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000041f31167e5dd0d376050fb1bc687d49b92ee3c38b18e60257180ee8cda2e70785219371f6e1f44ebe65b5b5c3b8975c66d7cac9163ac2f7de5ce2f2f9a032ebcec1b00000000000000000000000000000000000000"}');
INSERT INTO events VALUES(31337,41,2,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',1797836531,'{"topics":["0x8ac79aac383c7fece2882692ee08eaafd255dccf724baf8b044e7b19f6f84ec1"],"data":"0x89d9081ca067bcc47b5670424c6f0cbb956c27a1551257bfcd03d89f369818bf000000000000000000000000762e2db809408329b7eab59ae73098e2199290c800000000000000000000000000000000000000000000000000000000000000010000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000006b32097300000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000001800000000000000000000000000000000000000000000000000000000000000076000105000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337010000be50fb6f15e02597b6a821f2e37316ac0750e546030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b10000000000000000000000000000000000000000000000000000000000000000000000000000000000a4000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b101000041bf6d40bd02bd861068fe9a6e6f545d472960f2acd19551393f55063e9e22116b5e4a5cea431297eea39120f1df326ddec2a0699bc613bc728dfe263c2cb00c231c00000000000000000000000000000000000000000000000000000000"}');
INSERT INTO events VALUES(31338,52,0,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',1797836531,'{"topics":["0x8ac79aac383c7fece2882692ee08eaafd255dccf724baf8b044e7b19f6f84ec1"],"data":"0x89d9081ca067bcc47b5670424c6f0cbb956c27a1551257bfcd03d89f369818bf000000000000000000000000762e2db809408329b7eab59ae73098e2199290c800000000000000000000000000000000000000000000000000000000000000010000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000006b32097300000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000001800000000000000000000000000000000000000000000000000000000000000076000105000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337010000be50fb6f15e02597b6a821f2e37316ac0750e546030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b10000000000000000000000000000000000000000000000000000000000000000000000000000000000a4000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b101000041bf6d40bd02bd861068fe9a6e6f545d472960f2acd19551393f55063e9e22116b5e4a5cea431297eea39120f1df326ddec2a0699bc613bc728dfe263c2cb00c231c00000000000000000000000000000000000000000000000000000000"}');
INSERT INTO events VALUES(31337,43,0,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836533,'{"topics":["0x195bcaf5c86c75410014291983a0bc0b60a4ae2874ff863699229144c361a216","0x000000000000000000000000be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","0x0000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc"],"data":"0x6d0ed564100ebf1b587718e75dcc7bded15e274dfc151f052a2bbe2fc129a996"}');
INSERT INTO events VALUES(31338,55,0,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836534,'{"topics":["0x195bcaf5c86c75410014291983a0bc0b60a4ae2874ff863699229144c361a216","0x000000000000000000000000be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","0x0000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc"],"data":"0x6d0ed564100ebf1b587718e75dcc7bded15e274dfc151f052a2bbe2fc129a996"}');
INSERT INTO activity VALUES(31338,49,1,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',1797836530,'0xf84355ddcd3ba94e5281e6238fd941f02747fa6fe069aa9a09497380488b0746','received','{"token":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","counterparty":"0x0000000000000000000000000000000000000000","amount":"100000000","fee":"0"}',0);
INSERT INTO activity VALUES(31338,51,1,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',1797836531,'0x21baee5afc45df002b65ef3e74f054f7849e90c9a83b0012b49525707a1d8217','keysChanged',NULL,0);
INSERT INTO activity VALUES(31337,41,1,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',1797836531,'0x1cc71c1b4fbed73e31134979e2e39073a846bb42ab2788df32227978b0dcbf39','keysChanged',NULL,0);
INSERT INTO activity VALUES(31337,41,2,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',1797836531,'0x1cc71c1b4fbed73e31134979e2e39073a846bb42ab2788df32227978b0dcbf39','keysProposed',NULL,0);
INSERT INTO activity VALUES(31338,52,0,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',1797836531,'0xdeaccee8a4028608af151f4408c17adbe934e0f777541f32412ddb3fcfb32e03','keysProposed',NULL,0);
INSERT INTO activity VALUES(31337,42,1,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836532,'0x6b566752111d31a8f865d3b021e08ccfb1c4516faeeaa1afaabba0fb2ee0454c','received','{"token":"0x63d511d0E715D4C50dfF610Cd94Beca3B3301438","counterparty":"0x0000000000000000000000000000000000000000","amount":"1000000000","fee":"0"}',0);
INSERT INTO activity VALUES(31337,43,2,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836533,'0x0820beb1139f05523d14571fd4954cea29f01a92374753fb5192195e626fdb8a','depositForwarded','{"token":"0x63d511d0E715D4C50dfF610Cd94Beca3B3301438","counterparty":"0xBE6524e1c06C72fdD220D6aCeBBdC4B8e9c2CfB4","amount":"1000000000","fee":"0"}',0);
INSERT INTO activity VALUES(31338,54,1,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836533,'0x8391b861d385afef383f4fae821c6517461a1379da3e240b41ddf397d95f791e','received','{"token":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","counterparty":"0x0000000000000000000000000000000000000000","amount":"999870000","fee":"0"}',0);
INSERT INTO activity VALUES(31338,55,7,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836534,'0xb739abb414c6986ff7a0a8feaece23083d5c4c3607cc19f790c05c25a9c07166','marginDeposited','{"token":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","counterparty":"0xef7509801c7Bda0311af249af467A45D47F50FB9","amount":"999870000","fee":"0"}',0);
INSERT INTO activity VALUES(31338,68,9,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836540,'0xccda6af7b1183c2ea4ef1af59e5592e588f937cd48feef5f63423a5dd772591a','marginWithdrawn','{"token":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","counterparty":"0xef7509801c7Bda0311af249af467A45D47F50FB9","amount":"997908339","fee":"0"}',0);
INSERT INTO activity VALUES(31338,69,2,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836540,'0x9676ffd7fc87df5d081568f4dbb72783eefbddc41713eae34768646dd604ca35','withdrawnAcrossBridge','{"token":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","counterparty":"0x6F41ee17dc744365001d2a98AD0df4bEB8BE88EE","amount":"997408339","fee":"500000"}',0);
INSERT INTO notifications VALUES(1,'0x4e04f7fa7400fc8b2125ac3ba52a01a8ba7a6d8c','0x937bdab165f03e886e785de7c647951088de9197fafb9c304f1317a38e35c5db','keysChanged',31337,1797836530,NULL,NULL);
INSERT INTO notifications VALUES(2,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a','0xbd34c9215a41e9b3917cb11752c577c9682e3ea7182c39decebeef74ddcbc544','keysChanged',31338,1797836530,NULL,NULL);
INSERT INTO notifications VALUES(3,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a','0x89d9081ca067bcc47b5670424c6f0cbb956c27a1551257bfcd03d89f369818bf','recoveryStarted',31338,1797836531,'0x89d9081ca067bcc47b5670424c6f0cbb956c27a1551257bfcd03d89f369818bf',1798441331);
INSERT INTO jobs VALUES('0x191dc3ea2b90d1a2009599048687d3f02742a30fdd4b47c205d1b29e4801caac',31338,1,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a','{"id":"0x191dc3ea2b90d1a2009599048687d3f02742a30fdd4b47c205d1b29e4801caac","account":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","target":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","data":"0xf34e75c5000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000c0000000000000000000000000000000000000000000000000000000000000005f000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000000000000000000000000000000000000000000000000000000000000008d000103000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000041f31167e5dd0d376050fb1bc687d49b92ee3c38b18e60257180ee8cda2e70785219371f6e1f44ebe65b5b5c3b8975c66d7cac9163ac2f7de5ce2f2f9a032ebcec1b00000000000000000000000000000000000000","salt":"0x18de926dae4e4d8042e46966359c81835fc9cb896d6cde58d306ac6467563221","evidence":{"address":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","topics":["0x91cfbb9b7b772b4169e014c99039ff7ed34bc6e870c270e065bbe65fe1b4c1b6"],"data":"0x0000000000000000000000000000000000000000000000000000000000000001"},"nonce":null}',265448,50,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',0,'0x21baee5afc45df002b65ef3e74f054f7849e90c9a83b0012b49525707a1d8217',51,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x3774a540420422bd48aac19510cfc906b4fc1a9abe9a4aa604c94868d9dc06fe',31338,2,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a','{"id":"0x3774a540420422bd48aac19510cfc906b4fc1a9abe9a4aa604c94868d9dc06fe","account":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","target":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","data":"0x1f6a1eb9000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000000790000000000000000000000000000000000000000000000000000000000000000006b28d14b0000000000000000015147c6e1a2b0f38c716c507ff4d8241ec441b92a00000000000000000000000000000000000024ee5fddd700000000000000000000000088c42f1120f397e86da71da8c109e6de8a2d1a1d0000000000000000000000000000000000000000000000000000000000000000000000000000a4000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b10000004110c8df65dbd747a141de51eb8c53027305d0ee2711db4e33595c62b9cb4318253114df80b2e013e787473e05d3ca1c61fdd06ae2b0a2f57b858db4f03f5026171b00000000000000000000000000000000000000000000000000000000","salt":"0x18de926dae4e4d8042e46966359c81835fc9cb896d6cde58d306ac6467563221","evidence":{"address":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0x3774a540420422bd48aac19510cfc906b4fc1a9abe9a4aa604c94868d9dc06fe"},"nonce":[{"authority":"owner","actor":"0x0000000000000000000000000000000000000000","number":0},0]}',113800,50,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',0,'0x21baee5afc45df002b65ef3e74f054f7849e90c9a83b0012b49525707a1d8217',51,NULL,'safety','');
INSERT INTO jobs VALUES('0x124627eeb30c4cb9182d93eb8acd84871fd5f0dd9e794cbad2b83541d7a7850c',31338,3,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a','{"id":"0x124627eeb30c4cb9182d93eb8acd84871fd5f0dd9e794cbad2b83541d7a7850c","account":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","target":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","data":"0x33e33caa0000000000000000000000000000000000000000000000000000000000000080000000000000000000000000762e2db809408329b7eab59ae73098e2199290c8000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000001200000000000000000000000000000000000000000000000000000000000000076000105000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337010000be50fb6f15e02597b6a821f2e37316ac0750e546030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b10000000000000000000000000000000000000000000000000000000000000000000000000000000000a4000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b101000041bf6d40bd02bd861068fe9a6e6f545d472960f2acd19551393f55063e9e22116b5e4a5cea431297eea39120f1df326ddec2a0699bc613bc728dfe263c2cb00c231c00000000000000000000000000000000000000000000000000000000","salt":"0x18de926dae4e4d8042e46966359c81835fc9cb896d6cde58d306ac6467563221","evidence":{"address":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","topics":["0x8ac79aac383c7fece2882692ee08eaafd255dccf724baf8b044e7b19f6f84ec1"],"data":"0x89d9081ca067bcc47b5670424c6f0cbb956c27a1551257bfcd03d89f369818bf"},"nonce":null}',240438,51,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',1,'0xdeaccee8a4028608af151f4408c17adbe934e0f777541f32412ddb3fcfb32e03',52,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x37b2880ffca436eda8d3deec1bf22bcdb253909cde6f86cc18b5224322923d5e',31337,4,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a','{"id":"0x37b2880ffca436eda8d3deec1bf22bcdb253909cde6f86cc18b5224322923d5e","account":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","target":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","data":"0xf34e75c5000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000c0000000000000000000000000000000000000000000000000000000000000005f000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000000000000000000000000000000000000000000000000000000000000008d000103000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000041f31167e5dd0d376050fb1bc687d49b92ee3c38b18e60257180ee8cda2e70785219371f6e1f44ebe65b5b5c3b8975c66d7cac9163ac2f7de5ce2f2f9a032ebcec1b00000000000000000000000000000000000000","salt":"0x18de926dae4e4d8042e46966359c81835fc9cb896d6cde58d306ac6467563221","evidence":{"address":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","topics":["0x91cfbb9b7b772b4169e014c99039ff7ed34bc6e870c270e065bbe65fe1b4c1b6"],"data":"0x0000000000000000000000000000000000000000000000000000000000000001"},"nonce":null}',265448,40,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',0,'0x1cc71c1b4fbed73e31134979e2e39073a846bb42ab2788df32227978b0dcbf39',41,NULL,'sponsored','');
INSERT INTO jobs VALUES('0xe06aa6f746dd77a6ed08ad796d8353082bb8c46bfffca4eb1f0ba3686dc4bd22',31337,5,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a','{"id":"0xe06aa6f746dd77a6ed08ad796d8353082bb8c46bfffca4eb1f0ba3686dc4bd22","account":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","target":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","data":"0x33e33caa0000000000000000000000000000000000000000000000000000000000000080000000000000000000000000762e2db809408329b7eab59ae73098e2199290c8000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000001200000000000000000000000000000000000000000000000000000000000000076000105000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337010000be50fb6f15e02597b6a821f2e37316ac0750e546030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b10000000000000000000000000000000000000000000000000000000000000000000000000000000000a4000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b101000041bf6d40bd02bd861068fe9a6e6f545d472960f2acd19551393f55063e9e22116b5e4a5cea431297eea39120f1df326ddec2a0699bc613bc728dfe263c2cb00c231c00000000000000000000000000000000000000000000000000000000","salt":"0x18de926dae4e4d8042e46966359c81835fc9cb896d6cde58d306ac6467563221","evidence":{"address":"0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a","topics":["0x8ac79aac383c7fece2882692ee08eaafd255dccf724baf8b044e7b19f6f84ec1"],"data":"0x89d9081ca067bcc47b5670424c6f0cbb956c27a1551257bfcd03d89f369818bf"},"nonce":null}',228613,40,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',0,'0x1cc71c1b4fbed73e31134979e2e39073a846bb42ab2788df32227978b0dcbf39',41,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x6732e6d65a7e81cb56815e9f60e307b07b560d013ef2c2dc827ef9254a384b89',31337,6,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4','{"id":"0x6732e6d65a7e81cb56815e9f60e307b07b560d013ef2c2dc827ef9254a384b89","account":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","target":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","data":"0x1f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000012000000000000000000000000000000000000000000000000000000000000000b903f1536dd76034a86eef5f7e6c072185a8b5c2c1190000000000000000000000006b28d14d000000000000000001be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb40000000000000000000000000000000000006426ad36fa000000000000000000000000000000000000000000000000000000003b9aca00000000000000000000000000000000000000000000000000000000000002616000000000000000000000000000000000000000000000000000000000000003e80000000000000000000000000000000000000000000000000000000000000000000000000000a4000104000101e842464cf8617bfcdc8f5e406dc69d2008d9bc4d040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500000589593eaa32a63ca7dcb7fa41d54cab1e331e55070000732f945aca7e8a74290049183d6beeeea96db33601000041af61552e9a739ca7f68fb36edcf86d36fdddc2b623b3dc44b2586dafd606d4291d7d0995894dc45d46eab9c3b67774687bfb0c0d36a3ed107140ac901ba610ce1b00000000000000000000000000000000000000000000000000000000","salt":"0x6d0ed564100ebf1b587718e75dcc7bded15e274dfc151f052a2bbe2fc129a996","evidence":{"address":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0x6732e6d65a7e81cb56815e9f60e307b07b560d013ef2c2dc827ef9254a384b89"},"nonce":[{"authority":"operations","actor":"0xf1536dd76034a86eef5f7e6c072185a8b5c2c119","number":0},0]}',376823,42,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',1,'0x0820beb1139f05523d14571fd4954cea29f01a92374753fb5192195e626fdb8a',43,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x129f43e8f1ea09a081c68f3368e826080d996b623be7b9a0b837080f7fb532db',31338,7,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4','{"id":"0x129f43e8f1ea09a081c68f3368e826080d996b623be7b9a0b837080f7fb532db","account":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","target":"0xf99297ae13417c3d49ff73c5ccead682fc8c1a20","data":"0x57ecfd28000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000001e00000000000000000000000000000000000000000000000000000000000000178000000010000000000000006bd2906fc316f96b29d6bf9fc0df9c4f7e235659c2b8e988892ab61ac52c68bed00000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f30000000000000000000000000000000000000000000000000000000000000000000003e8000003e80000000100000000000000000000000063d511d0e715d4c50dff610cd94beca3b3301438000000000000000000000000be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4000000000000000000000000000000000000000000000000000000003b9aca00000000000000000000000000be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb40000000000000000000000000000000000000000000000000000000000026160000000000000000000000000000000000000000000000000000000000001fbd00000000000000000000000000000000000000000000000000000000000001c550000000000000000000000000000000000000000000000000000000000000000000000000000008222ed2f5e8c44c4728159473d932cdb4c5bbad26b52621c7e6357e1a07eed412214103cf884ab401202086e1139322fdf371301bd728f010640c7725144df0a471c034544ade9954b3bccdb8b3cd4d4ccf343e5cec178a03237993167ea3c9e70cd7c0ff5d68bab740239b017c9cf46c716597c6f2dd331dddc6c101681fcf96dd01b000000000000000000000000000000000000000000000000000000000000","salt":null,"evidence":{"address":"0xf99297ae13417c3d49ff73c5ccead682fc8c1a20","topics":["0xff48c13eda96b1cceacc6b9edeedc9e9db9d6226afbc30146b720c19d3addb1c","0xffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff","0xbd2906fc316f96b29d6bf9fc0df9c4f7e235659c2b8e988892ab61ac52c68bed"],"data":"0x"},"nonce":null}',256335,53,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',2,'0x8391b861d385afef383f4fae821c6517461a1379da3e240b41ddf397d95f791e',54,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x00b1382cb69c8771196dcec6d2a98e4b8287e4dda670f2675782f8667b8cf933',31338,8,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4','{"id":"0x00b1382cb69c8771196dcec6d2a98e4b8287e4dda670f2675782f8667b8cf933","account":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","target":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","data":"0x1f6a1eb9000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000000790000000000000000000000000000000000000000000000000000000000000000006b28d14e000000000000000001be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb40000000000000000000000000000000000002419bd1776000000000000000000000000000000000000000000000000000000003b98ce3000000000000000000000000000000000000000000000000000000000000000000000000000019a000104000101e842464cf8617bfcdc8f5e406dc69d2008d9bc4d040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500000589593eaa32a63ca7dcb7fa41d54cab1e331e55070000732f945aca7e8a74290049183d6beeeea96db33600000137fdfa0a25e4f6452a398027d684d00a4791d5d5166c69755a6d5bd61770741643747e2bba36ee2fe9d6c8ea40eea81190da41fde01ff5faf457cba7d66d37d9bcefc8d48ecede26b6b9c2ebc3b485cd9b00e538a4510485f7a6a6258af827a5c93627f9b8ba70ec6080bf3a4096628e04c17cd75bc473571012a4f244e8c242e30017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000017b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a22414c45344c4c61636833455a6263374730716d4f53344b48354e326d63504a6e56344c345a6e754d2d544d222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3335393231222c2263726f73734f726967696e223a66616c73657d000000000000","salt":"0x6d0ed564100ebf1b587718e75dcc7bded15e274dfc151f052a2bbe2fc129a996","evidence":{"address":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0x00b1382cb69c8771196dcec6d2a98e4b8287e4dda670f2675782f8667b8cf933"},"nonce":[{"authority":"owner","actor":"0x0000000000000000000000000000000000000000","number":0},0]}',616138,54,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',3,'0xb739abb414c6986ff7a0a8feaece23083d5c4c3607cc19f790c05c25a9c07166',55,NULL,'sponsored','');
INSERT INTO jobs VALUES('0xaa144c46fe6b1ede6a877e98d126569541dac729e67e2bf0147bb61964b2a869',31338,9,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4','{"id":"0xaa144c46fe6b1ede6a877e98d126569541dac729e67e2bf0147bb61964b2a869","account":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","target":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","data":"0x1f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000014000000000000000000000000000000000000000000000000000000000000000d90000000000000000000000000000000000000000000000000000000000000100006b28d14e0000000000031ca701be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4000000000000000000000000000000000000842887b70800000000000000000000000000000000000000000000000000000000000000640000000000000000000000000000000000000000000000000de0b6b3a764000000000000000000000000000000000000000000000000006e8ebef84c3f9e2100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000019a000104000101e842464cf8617bfcdc8f5e406dc69d2008d9bc4d040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500000589593eaa32a63ca7dcb7fa41d54cab1e331e55070000732f945aca7e8a74290049183d6beeeea96db33600000137fdfa0a25e4f6452a398027d684d00a4791d5d5166c69755a6d5bd61770741643747e2bba36ee2fe9d6c8ea40eea81190da41fde01ff5faf457cba7d66d37d9bc8a9b84b3a278c708e2ea041027aea6db1df98b81a698c98eb12a804f6de26ad31525ea3c962264c0bd73e238723802f259dd49b18d2566d7628ef9e5679e10450017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000027b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a227168524d52763572487435716833365930535a576c55486178796e6d66697677464875324757537971476b222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3335393231222c2263726f73734f726967696e223a66616c73657d000000000000","salt":"0x6d0ed564100ebf1b587718e75dcc7bded15e274dfc151f052a2bbe2fc129a996","evidence":{"address":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0xaa144c46fe6b1ede6a877e98d126569541dac729e67e2bf0147bb61964b2a869"},"nonce":[{"authority":"owner","actor":"0x0000000000000000000000000000000000000000","number":0},1]}',463081,55,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',4,'0xd0c3d97ac6877935122b75ad819ae08ba6674ecde6f5f0791e3296662ef79057',56,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x9c3a67adbf2c1e0d0b41db859aa33a2e18cfcf8bc1b0c8c7476cb4041f5c3945',31338,10,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4','{"id":"0x9c3a67adbf2c1e0d0b41db859aa33a2e18cfcf8bc1b0c8c7476cb4041f5c3945","account":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","target":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","data":"0x564a5b44","salt":null,"evidence":{"address":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","topics":["0xb2252e9a30693f6a14f56387c4dd47b0fb4f507f71fa65d27d9d378b95c13d90"],"data":"0x"},"nonce":null}',289532,60,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',5,'0x6e0ce858859fce0a912698bf94ddcb41929594349a0a35408acab93f4c87f1d2',61,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x9ca244fd19673aae1997c6e35a4745a8708c8cdeb58a4ece4398622b87dc1e5b',31338,11,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4','{"id":"0x9ca244fd19673aae1997c6e35a4745a8708c8cdeb58a4ece4398622b87dc1e5b","account":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","target":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","data":"0x1f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000010000000000000000000000000000000000000000000000000000000000000000990000000000000000000000000000000000000000000000000000000000000200006b28d15100000000000f8e8601be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb400000000000000000000000000000000000044fe8561240000000000000000000000000000000000000000000000000000000000000064000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000019a000104000101e842464cf8617bfcdc8f5e406dc69d2008d9bc4d040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500000589593eaa32a63ca7dcb7fa41d54cab1e331e55070000732f945aca7e8a74290049183d6beeeea96db33600000137fdfa0a25e4f6452a398027d684d00a4791d5d5166c69755a6d5bd61770741643747e2bba36ee2fe9d6c8ea40eea81190da41fde01ff5faf457cba7d66d37d9bc54c02a7fc8f631b76d503890f392e3420438cfcb922fbf66120f94e5bfc18e0f36374c1764be20e23cb0217bce72a945c93a9213d36f94d10462eb78f4444f740017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000037b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a226e4b4a455f526c6e4f71345a6c38626a576b64467148434d6a4e3631696b374f513568694b346663486c73222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3335393231222c2263726f73734f726967696e223a66616c73657d000000000000","salt":"0x6d0ed564100ebf1b587718e75dcc7bded15e274dfc151f052a2bbe2fc129a996","evidence":{"address":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0x9ca244fd19673aae1997c6e35a4745a8708c8cdeb58a4ece4398622b87dc1e5b"},"nonce":[{"authority":"owner","actor":"0x0000000000000000000000000000000000000000","number":0},2]}',352921,61,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',6,'0xc39a8942c789672e67525e1d3e419d554cbfa7517d70d4fca3923b5fecd95385',62,NULL,'safety','');
INSERT INTO jobs VALUES('0x1490759e88657871b086f21de20e59507b1cd2a60f3299e46088af59cdedbd45',31338,12,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4','{"id":"0x1490759e88657871b086f21de20e59507b1cd2a60f3299e46088af59cdedbd45","account":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","target":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","data":"0x564a5b44","salt":null,"evidence":{"address":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","topics":["0xb2252e9a30693f6a14f56387c4dd47b0fb4f507f71fa65d27d9d378b95c13d90"],"data":"0x"},"nonce":null}',246282,66,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',7,'0x5d9290b6e58f875e9c7f2883dd16984e3b70083206445e75698143b82f624f0c',67,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x8438b2b53346816e168994839f0798af0a5f40d0f2e5ea9bd0f2470fa08e0713',31338,13,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4','{"id":"0x8438b2b53346816e168994839f0798af0a5f40d0f2e5ea9bd0f2470fa08e0713","account":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","target":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","data":"0x1f6a1eb9000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000000790000000000000000000000000000000000000000000000000000000000000300006b28d153000000000000000001be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4000000000000000000000000000000000000240cea7534ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff00000000000000000000000000000000000000000000000000000000000000000000000000019a000104000101e842464cf8617bfcdc8f5e406dc69d2008d9bc4d040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500000589593eaa32a63ca7dcb7fa41d54cab1e331e55070000732f945aca7e8a74290049183d6beeeea96db33600000137fdfa0a25e4f6452a398027d684d00a4791d5d5166c69755a6d5bd61770741643747e2bba36ee2fe9d6c8ea40eea81190da41fde01ff5faf457cba7d66d37d9bcbbfb10f704d388259e805cdcec026b238e2b46bfe0008c9fae6e625f0712c95d51c0efd2c0ddfad384f8aadf4460d68433f9ed1de137b7661988f490c653f5790017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000047b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a226844697974544e4767573457695a53446e77655972777066514e44793565716230504a484436434f42784d222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3335393231222c2263726f73734f726967696e223a66616c73657d000000000000","salt":"0x6d0ed564100ebf1b587718e75dcc7bded15e274dfc151f052a2bbe2fc129a996","evidence":{"address":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0x8438b2b53346816e168994839f0798af0a5f40d0f2e5ea9bd0f2470fa08e0713"},"nonce":[{"authority":"owner","actor":"0x0000000000000000000000000000000000000000","number":0},3]}',441826,67,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',8,'0xccda6af7b1183c2ea4ef1af59e5592e588f937cd48feef5f63423a5dd772591a',68,NULL,'sponsored','');
INSERT INTO jobs VALUES('0xc798b3006696646be616bf69c8e370e162bfe02740ea486dbca700dfd36a3f69',31338,14,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4','{"id":"0xc798b3006696646be616bf69c8e370e162bfe02740ea486dbca700dfd36a3f69","account":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","target":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","data":"0x1f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000016000000000000000000000000000000000000000000000000000000000000000f90000000000000000000000000000000000000000000000000000000000000400006b28d154000000000007a12001be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4000000000000000000000000000000000000a4166f2d9f00000000000000000000000000000000000000000000000000000000000000000000000000000000000000006f41ee17dc744365001d2a98ad0df4beb8be88ee000000000000000000000000000000000000000000000000000000003b7adf730000000000000000000000000000000000000000000000000000000000025fcd00000000000000000000000000000000000000000000000000000000000003e800000000000000000000000000000000000000000000000000000000000000000000000000019a000104000101e842464cf8617bfcdc8f5e406dc69d2008d9bc4d040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500000589593eaa32a63ca7dcb7fa41d54cab1e331e55070000732f945aca7e8a74290049183d6beeeea96db33600000137fdfa0a25e4f6452a398027d684d00a4791d5d5166c69755a6d5bd61770741643747e2bba36ee2fe9d6c8ea40eea81190da41fde01ff5faf457cba7d66d37d9bcf7f9d5617b9d7e31ed7e156ebbbb646fdfe71714a53c8aaa34d23c73206209be6bc3357fc9bc326834a8121898a8dc4973c04dd2668d3238022d0403cbfc45190017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000057b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a227835697a414761575a47766d46723970794f4e7734574b5f34436441366b6874764b634133394e7150326b222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3335393231222c2263726f73734f726967696e223a66616c73657d000000000000","salt":"0x6d0ed564100ebf1b587718e75dcc7bded15e274dfc151f052a2bbe2fc129a996","evidence":{"address":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0xc798b3006696646be616bf69c8e370e162bfe02740ea486dbca700dfd36a3f69"},"nonce":[{"authority":"owner","actor":"0x0000000000000000000000000000000000000000","number":0},4]}',321718,68,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',9,'0x9676ffd7fc87df5d081568f4dbb72783eefbddc41713eae34768646dd604ca35',69,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x338d6ad918f29cb8431cd477078db8bc125ca68425aafea5339965fa9ff5dbea',31337,15,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4','{"id":"0x338d6ad918f29cb8431cd477078db8bc125ca68425aafea5339965fa9ff5dbea","account":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","target":"0xf99297ae13417c3d49ff73c5ccead682fc8c1a20","data":"0x57ecfd28000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000001e00000000000000000000000000000000000000000000000000000000000000178000000010000000600000000cff66ebad77a4a7acaa05abebd694c82491d4c71907a75e2bc839b16e6b480bb00000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f30000000000000000000000000000000000000000000000000000000000000000000003e8000003e800000001000000000000000000000000e08761fd3eb1d9be11bf43879ca3963dc502fd2e0000000000000000000000006f41ee17dc744365001d2a98ad0df4beb8be88ee000000000000000000000000000000000000000000000000000000003b733e53000000000000000000000000be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb40000000000000000000000000000000000000000000000000000000000025fcd000000000000000000000000000000000000000000000000000000000001fa800000000000000000000000000000000000000000000000000000000000001c4c00000000000000000000000000000000000000000000000000000000000000000000000000000082447d6402a527eec21463607423eb618707012a234f073d22f0abd10f920aa24e0784cacd47fbcb22f8325064a67d3146728f1e29bf71a87abe752fa0dbb13e991b9138a832d4336f740b5e8a248253a852d16a067996846eb480d97b48620f72bd425cdd6812ec223e6a04a5cda8c34bc56c10230993047df509198aef38d7626d1b000000000000000000000000000000000000000000000000000000000000","salt":null,"evidence":{"address":"0xf99297ae13417c3d49ff73c5ccead682fc8c1a20","topics":["0xff48c13eda96b1cceacc6b9edeedc9e9db9d6226afbc30146b720c19d3addb1c","0xffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff","0xcff66ebad77a4a7acaa05abebd694c82491d4c71907a75e2bc839b16e6b480bb"],"data":"0x"},"nonce":null}',277677,44,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',2,'0x56cc0465373bd2fc00ba094ea97fab7e57926131e87dc3602ffb65ae731a69dd',45,NULL,'sponsored','');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',0,0,'0x02f90573827a6a80843b9aca00843bdcb952830745fb94c6e1af21c65f1e27732db728677698349e7187f380b905043a276523000000000000000000000000000000000000000000000000000000000000002000000000000000000000000000000000000000000000000000000000000004be8a23d9e2131c8c1735e9a2ff128701635438fba0040ce800000224cc5ea3360000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc18de926dae4e4d8042e46966359c81835fc9cb896d6cde58d306ac646756322100000000000000000000000000000000000000000000000000000000000000600000000000000000000000000000000000000000000000000000000000000184f34e75c5000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000c0000000000000000000000000000000000000000000000000000000000000005f000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000000000000000000000000000000000000000000000000000000000000008d000103000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000041f31167e5dd0d376050fb1bc687d49b92ee3c38b18e60257180ee8cda2e70785219371f6e1f44ebe65b5b5c3b8975c66d7cac9163ac2f7de5ce2f2f9a032ebcec1b00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000008a23d9e2131c8c1735e9a2ff128701635438fba001bc8800000264cc5ea3360000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc18de926dae4e4d8042e46966359c81835fc9cb896d6cde58d306ac6467563221000000000000000000000000000000000000000000000000000000000000006000000000000000000000000000000000000000000000000000000000000001c41f6a1eb9000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000000790000000000000000000000000000000000000000000000000000000000000000006b28d14b0000000000000000015147c6e1a2b0f38c716c507ff4d8241ec441b92a00000000000000000000000000000000000024ee5fddd700000000000000000000000088c42f1120f397e86da71da8c109e6de8a2d1a1d0000000000000000000000000000000000000000000000000000000000000000000000000000a4000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b10000004110c8df65dbd747a141de51eb8c53027305d0ee2711db4e33595c62b9cb4318253114df80b2e013e787473e05d3ca1c61fdd06ae2b0a2f57b858db4f03f5026171b00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000c080a08e0ca15a80f5741d1f15224a22cf9534a31092f13115a584ab77c4fc21187006a0758e3e1fa88e657d8ae6c597f4dfc1840aa101e5d1971ca49926acbf8c84ccef',51,'0x5c6263c62d3139785f74477178a30f3d9800beff2cac83bb29f69a242a6ab205');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',1,0,'0x02f90273827a6a01843b9aca00843bd47b6883048ba6945147c6e1a2b0f38c716c507ff4d8241ec441b92a80b9020433e33caa0000000000000000000000000000000000000000000000000000000000000080000000000000000000000000762e2db809408329b7eab59ae73098e2199290c8000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000001200000000000000000000000000000000000000000000000000000000000000076000105000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337010000be50fb6f15e02597b6a821f2e37316ac0750e546030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b10000000000000000000000000000000000000000000000000000000000000000000000000000000000a4000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b101000041bf6d40bd02bd861068fe9a6e6f545d472960f2acd19551393f55063e9e22116b5e4a5cea431297eea39120f1df326ddec2a0699bc613bc728dfe263c2cb00c231c00000000000000000000000000000000000000000000000000000000c080a0c66321bbd885f6ffc140e605b9e733e8975947ef8c128f46d30d7e2a11b9a055a03f8f884fd2c2a2c5b0416e50dd021bb52d5d64ac9ede527ac0924006c2ec6ea7',52,'0x7fcfc085128c8780409643379dda56db743e257c68a0b5ea5328f795d570f4ec');
INSERT INTO transactions VALUES(31337,'0x1b809741f7a835e539ab513050a1a36836f5e463',0,0,'0x02f905b3827a6980843b9aca00843c81e8508309179694c6e1af21c65f1e27732db728677698349e7187f380b905443a276523000000000000000000000000000000000000000000000000000000000000002000000000000000000000000000000000000000000000000000000000000004fe8a23d9e2131c8c1735e9a2ff128701635438fba0040ce800000224cc5ea3360000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc18de926dae4e4d8042e46966359c81835fc9cb896d6cde58d306ac646756322100000000000000000000000000000000000000000000000000000000000000600000000000000000000000000000000000000000000000000000000000000184f34e75c5000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000c0000000000000000000000000000000000000000000000000000000000000005f000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000000000000000000000000000000000000000000000000000000000000008d000103000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000041f31167e5dd0d376050fb1bc687d49b92ee3c38b18e60257180ee8cda2e70785219371f6e1f44ebe65b5b5c3b8975c66d7cac9163ac2f7de5ce2f2f9a032ebcec1b00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000008a23d9e2131c8c1735e9a2ff128701635438fba0037d05000002a4cc5ea3360000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc18de926dae4e4d8042e46966359c81835fc9cb896d6cde58d306ac64675632210000000000000000000000000000000000000000000000000000000000000060000000000000000000000000000000000000000000000000000000000000020433e33caa0000000000000000000000000000000000000000000000000000000000000080000000000000000000000000762e2db809408329b7eab59ae73098e2199290c8000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000001200000000000000000000000000000000000000000000000000000000000000076000105000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337010000be50fb6f15e02597b6a821f2e37316ac0750e546030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b10000000000000000000000000000000000000000000000000000000000000000000000000000000000a4000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b101000041bf6d40bd02bd861068fe9a6e6f545d472960f2acd19551393f55063e9e22116b5e4a5cea431297eea39120f1df326ddec2a0699bc613bc728dfe263c2cb00c231c00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000c001a09734e0ccfc493f66433f050837f2d4903861c2e5e758870720a5b0023d6c6af1a04b13e5e4ff1a7de7987ee082fb8f6b37531e5e6ce2ec12365eab7a1f6d62b183',41,'0x0c56864d6e9605de445e6db0e216777035e4f8356d9fbe8dd8cb11992dcbb5ad');
INSERT INTO transactions VALUES(31337,'0x1b809741f7a835e539ab513050a1a36836f5e463',1,0,'0x02f90313827a6901843b9aca00843c4c4d7c8306c1dc948a23d9e2131c8c1735e9a2ff128701635438fba080b902a4cc5ea3360000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc6d0ed564100ebf1b587718e75dcc7bded15e274dfc151f052a2bbe2fc129a996000000000000000000000000000000000000000000000000000000000000006000000000000000000000000000000000000000000000000000000000000002041f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000012000000000000000000000000000000000000000000000000000000000000000b903f1536dd76034a86eef5f7e6c072185a8b5c2c1190000000000000000000000006b28d14d000000000000000001be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb40000000000000000000000000000000000006426ad36fa000000000000000000000000000000000000000000000000000000003b9aca00000000000000000000000000000000000000000000000000000000000002616000000000000000000000000000000000000000000000000000000000000003e80000000000000000000000000000000000000000000000000000000000000000000000000000a4000104000101e842464cf8617bfcdc8f5e406dc69d2008d9bc4d040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500000589593eaa32a63ca7dcb7fa41d54cab1e331e55070000732f945aca7e8a74290049183d6beeeea96db33601000041af61552e9a739ca7f68fb36edcf86d36fdddc2b623b3dc44b2586dafd606d4291d7d0995894dc45d46eab9c3b67774687bfb0c0d36a3ed107140ac901ba610ce1b0000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000c080a062e357f8946303659373622ebc9322b96d48d8dc4218bb6cd2f367f2fed4f95aa02462d910c9014ee8885632d7c297ad4d047e2918ef287b487b9b580bd3077f12',43,'0x075fea3ea9cf28291f17c641183975611aa91801122d5ce9fe51191254294f6f');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',2,0,'0x02f90313827a6a02843b9aca00843bc721f08304e3bb94f99297ae13417c3d49ff73c5ccead682fc8c1a2080b902a457ecfd28000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000001e00000000000000000000000000000000000000000000000000000000000000178000000010000000000000006bd2906fc316f96b29d6bf9fc0df9c4f7e235659c2b8e988892ab61ac52c68bed00000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f30000000000000000000000000000000000000000000000000000000000000000000003e8000003e80000000100000000000000000000000063d511d0e715d4c50dff610cd94beca3b3301438000000000000000000000000be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4000000000000000000000000000000000000000000000000000000003b9aca00000000000000000000000000be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb40000000000000000000000000000000000000000000000000000000000026160000000000000000000000000000000000000000000000000000000000001fbd00000000000000000000000000000000000000000000000000000000000001c550000000000000000000000000000000000000000000000000000000000000000000000000000008222ed2f5e8c44c4728159473d932cdb4c5bbad26b52621c7e6357e1a07eed412214103cf884ab401202086e1139322fdf371301bd728f010640c7725144df0a471c034544ade9954b3bccdb8b3cd4d4ccf343e5cec178a03237993167ea3c9e70cd7c0ff5d68bab740239b017c9cf46c716597c6f2dd331dddc6c101681fcf96dd01b000000000000000000000000000000000000000000000000000000000000c080a065e70e6d849cc3aff7e26fa8d2c4c6d284a842d921184f7b71a0de0df50f82eca06a65e65fd1b090d11adb31a73bffd817551776eea833832522932dd3e3216479',54,'0xf65ad97dc151ce49a8f1e881fda5af6b561723a1e8f4101df051ddf6337f30e0');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',3,0,'0x02f903b3827a6a03843b9aca00843bc1a194830a9085948a23d9e2131c8c1735e9a2ff128701635438fba080b90344cc5ea3360000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc6d0ed564100ebf1b587718e75dcc7bded15e274dfc151f052a2bbe2fc129a996000000000000000000000000000000000000000000000000000000000000006000000000000000000000000000000000000000000000000000000000000002a41f6a1eb9000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000000790000000000000000000000000000000000000000000000000000000000000000006b28d14e000000000000000001be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb40000000000000000000000000000000000002419bd1776000000000000000000000000000000000000000000000000000000003b98ce3000000000000000000000000000000000000000000000000000000000000000000000000000019a000104000101e842464cf8617bfcdc8f5e406dc69d2008d9bc4d040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500000589593eaa32a63ca7dcb7fa41d54cab1e331e55070000732f945aca7e8a74290049183d6beeeea96db33600000137fdfa0a25e4f6452a398027d684d00a4791d5d5166c69755a6d5bd61770741643747e2bba36ee2fe9d6c8ea40eea81190da41fde01ff5faf457cba7d66d37d9bcefc8d48ecede26b6b9c2ebc3b485cd9b00e538a4510485f7a6a6258af827a5c93627f9b8ba70ec6080bf3a4096628e04c17cd75bc473571012a4f244e8c242e30017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000017b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a22414c45344c4c61636833455a6263374730716d4f53344b48354e326d63504a6e56344c345a6e754d2d544d222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3335393231222c2263726f73734f726967696e223a66616c73657d00000000000000000000000000000000000000000000000000000000000000000000c080a00f3f0db6863c794b37df1d3a42e0f009355e31092e59cdc5da8d985517524a2ba06629463b17cdafdf41dc9a1b28d1d63b0d79a2c2010e4457b53f41677dd31229',55,'0x5f191fed5ae60ab12f8c7930feb982950a7daa4c9947400339d61c1c20418237');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',4,0,'0x02f90373827a6a04843b9aca00843bbcd5a68308272794be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb480b903041f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000014000000000000000000000000000000000000000000000000000000000000000d90000000000000000000000000000000000000000000000000000000000000100006b28d14e0000000000031ca701be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4000000000000000000000000000000000000842887b70800000000000000000000000000000000000000000000000000000000000000640000000000000000000000000000000000000000000000000de0b6b3a764000000000000000000000000000000000000000000000000006e8ebef84c3f9e2100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000019a000104000101e842464cf8617bfcdc8f5e406dc69d2008d9bc4d040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500000589593eaa32a63ca7dcb7fa41d54cab1e331e55070000732f945aca7e8a74290049183d6beeeea96db33600000137fdfa0a25e4f6452a398027d684d00a4791d5d5166c69755a6d5bd61770741643747e2bba36ee2fe9d6c8ea40eea81190da41fde01ff5faf457cba7d66d37d9bc8a9b84b3a278c708e2ea041027aea6db1df98b81a698c98eb12a804f6de26ad31525ea3c962264c0bd73e238723802f259dd49b18d2566d7628ef9e5679e10450017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000027b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a227168524d52763572487435716833365930535a576c55486178796e6d66697677464875324757537971476b222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3335393231222c2263726f73734f726967696e223a66616c73657d000000000000c080a042d0808ad46db275ccc63cb9f1ea7d4d75898943d1993c8121ae54bece829078a02d431eae65caf03af53fcb764b3b7badfe16757d2df21fba65e91b7dd3763ca0',56,'0x15629bf6696a430d45571b33a42d5574238f73f208c7784f53c9554f342bb340');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',5,0,'0x02f871827a6a05843b9aca00843bac68f88304fe7794be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb48084564a5b44c001a0f02a8304bad651e86e0dbfac4bfb55cf1b9e17a90afcc96ee00f78771ed1e541a005890e356fe5b402779fa4bd7e92d12a51079fbb5203c13b85e6d3ddb8e0baab',61,'0x52673b4762ba6db5ef708e1905eeb0cf60120b248ca58cb056d909ff91656231');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',6,0,'0x02f90333827a6a06843b9aca00843baa3e728306680294be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb480b902c41f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000010000000000000000000000000000000000000000000000000000000000000000990000000000000000000000000000000000000000000000000000000000000200006b28d15100000000000f8e8601be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb400000000000000000000000000000000000044fe8561240000000000000000000000000000000000000000000000000000000000000064000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000019a000104000101e842464cf8617bfcdc8f5e406dc69d2008d9bc4d040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500000589593eaa32a63ca7dcb7fa41d54cab1e331e55070000732f945aca7e8a74290049183d6beeeea96db33600000137fdfa0a25e4f6452a398027d684d00a4791d5d5166c69755a6d5bd61770741643747e2bba36ee2fe9d6c8ea40eea81190da41fde01ff5faf457cba7d66d37d9bc54c02a7fc8f631b76d503890f392e3420438cfcb922fbf66120f94e5bfc18e0f36374c1764be20e23cb0217bce72a945c93a9213d36f94d10462eb78f4444f740017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000037b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a226e4b4a455f526c6e4f71345a6c38626a576b64467148434d6a4e3631696b374f513568694b346663486c73222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3335393231222c2263726f73734f726967696e223a66616c73657d000000000000c001a04151f44b3f650f7ddb41cc3cf94f7a13fff1420a61d0d2e9e8c4b15c71603d14a04ffff17bfdf2ff68d901070f19cb4e950de8ccae98c005aa7a4cafb36205d241',62,'0x3af132b55732d66a3972e1679269cb780d613588c754739212ff9c81f08f3bc6');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',7,0,'0x02f871827a6a07843b9aca00843ba2c63a830452d794be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb48084564a5b44c080a042f1dedc0d3432e7ed28855874e0806a6d8f17d7417eabda7c632a235ce8010ca07d656ff0db2f420c6e0a46b428e15791d779b0af4ab411f1773ac52b78ee22fc',67,'0x7ee9c4c4753ecbe7b5b4c83cec0322a8fe7f169001faaa20aeee7d4ce6a11251');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',8,0,'0x02f90313827a6a08843b9aca00843ba1c8e88307c3cf94be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb480b902a41f6a1eb9000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000000790000000000000000000000000000000000000000000000000000000000000300006b28d153000000000000000001be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4000000000000000000000000000000000000240cea7534ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff00000000000000000000000000000000000000000000000000000000000000000000000000019a000104000101e842464cf8617bfcdc8f5e406dc69d2008d9bc4d040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500000589593eaa32a63ca7dcb7fa41d54cab1e331e55070000732f945aca7e8a74290049183d6beeeea96db33600000137fdfa0a25e4f6452a398027d684d00a4791d5d5166c69755a6d5bd61770741643747e2bba36ee2fe9d6c8ea40eea81190da41fde01ff5faf457cba7d66d37d9bcbbfb10f704d388259e805cdcec026b238e2b46bfe0008c9fae6e625f0712c95d51c0efd2c0ddfad384f8aadf4460d68433f9ed1de137b7661988f490c653f5790017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000047b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a226844697974544e4767573457695a53446e77655972777066514e44793565716230504a484436434f42784d222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3335393231222c2263726f73734f726967696e223a66616c73657d000000000000c080a02cc6c8ff6e45ab3822da1a04c75b10d87afa35df6c236d8c1e202d604bf96246a06a0c99951903f87cde0f020bcc73fa76f124b54efee4c9de9b9432c8ce8c1e72',68,'0x0e2a3540783b83aa87d1042f579b78e974b07a99b2ace54b057a936c888d4420');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',9,0,'0x02f90393827a6a09843b9aca00843ba0eb1a8305fb3094be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb480b903241f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000016000000000000000000000000000000000000000000000000000000000000000f90000000000000000000000000000000000000000000000000000000000000400006b28d154000000000007a12001be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4000000000000000000000000000000000000a4166f2d9f00000000000000000000000000000000000000000000000000000000000000000000000000000000000000006f41ee17dc744365001d2a98ad0df4beb8be88ee000000000000000000000000000000000000000000000000000000003b7adf730000000000000000000000000000000000000000000000000000000000025fcd00000000000000000000000000000000000000000000000000000000000003e800000000000000000000000000000000000000000000000000000000000000000000000000019a000104000101e842464cf8617bfcdc8f5e406dc69d2008d9bc4d040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500000589593eaa32a63ca7dcb7fa41d54cab1e331e55070000732f945aca7e8a74290049183d6beeeea96db33600000137fdfa0a25e4f6452a398027d684d00a4791d5d5166c69755a6d5bd61770741643747e2bba36ee2fe9d6c8ea40eea81190da41fde01ff5faf457cba7d66d37d9bcf7f9d5617b9d7e31ed7e156ebbbb646fdfe71714a53c8aaa34d23c73206209be6bc3357fc9bc326834a8121898a8dc4973c04dd2668d3238022d0403cbfc45190017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000057b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a227835697a414761575a47766d46723970794f4e7734574b5f34436441366b6874764b634133394e7150326b222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3335393231222c2263726f73734f726967696e223a66616c73657d000000000000c080a0cc9856dbc7ddec4d66d6898b6b6f68a2f075b6c2463f9d6cd8d0fa437e337ca8a056e4d3de842b4749bf72097bb132ce31227badb906b4e28fadebe8114a2ccf18',69,'0x01e007baa244d279da31fda475d04e0700e9b001e3a69e0a73d8049cdd302715');
INSERT INTO transactions VALUES(31337,'0x1b809741f7a835e539ab513050a1a36836f5e463',2,0,'0x02f90313827a6902843b9aca00843c231c068305386c94f99297ae13417c3d49ff73c5ccead682fc8c1a2080b902a457ecfd28000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000001e00000000000000000000000000000000000000000000000000000000000000178000000010000000600000000cff66ebad77a4a7acaa05abebd694c82491d4c71907a75e2bc839b16e6b480bb00000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f30000000000000000000000000000000000000000000000000000000000000000000003e8000003e800000001000000000000000000000000e08761fd3eb1d9be11bf43879ca3963dc502fd2e0000000000000000000000006f41ee17dc744365001d2a98ad0df4beb8be88ee000000000000000000000000000000000000000000000000000000003b733e53000000000000000000000000be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb40000000000000000000000000000000000000000000000000000000000025fcd000000000000000000000000000000000000000000000000000000000001fa800000000000000000000000000000000000000000000000000000000000001c4c00000000000000000000000000000000000000000000000000000000000000000000000000000082447d6402a527eec21463607423eb618707012a234f073d22f0abd10f920aa24e0784cacd47fbcb22f8325064a67d3146728f1e29bf71a87abe752fa0dbb13e991b9138a832d4336f740b5e8a248253a852d16a067996846eb480d97b48620f72bd425cdd6812ec223e6a04a5cda8c34bc56c10230993047df509198aef38d7626d1b000000000000000000000000000000000000000000000000000000000000c001a0f4832a9c7235e2a5fe5f0caaa9804c9452f08b6235468ac25e24f5cdbc882693a056256f942739aec2187f351da0429812a0210cec1298823ff9a7868d763f6492',45,'0x5c098868510080ee8d7fdd749fd3083b239dc62ffb3bde32a5e254b48730e1df');
INSERT INTO users VALUES('0xcffe4a16c7b3c2acce0350b517c61f05410e59ae','passkey','passkey','passkey',1797836527);
INSERT INTO users VALUES('0xd16c1c9251ab85d22c405e6b35080f0ab0818b59','cosigned','cosigned','cosigned',1797836528);
INSERT INTO users VALUES('0xdebab859e53f74f34edf02619ea7e278360cf057','mfa','rnfa','rnfa',1797836529);
INSERT INTO users VALUES('0x4e04f7fa7400fc8b2125ac3ba52a01a8ba7a6d8c','wallets','wallets','wallets',1797836530);
INSERT INTO users VALUES('0x60f21357d7572edaa84a85e37b28aa00bfea6c12','demo83c60f26b7be','derno83c6Of26b7be','derno83c6of26b7be',1797836531);
INSERT INTO users VALUES('0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4','demoe842464cf861','dernoe842464cf86l','dernoe842464cf86l',1797836532);
INSERT INTO passkeys VALUES('0x1280b43ab94700d72512f63104a3dd2023104474d7b8c01aba9180824445da69','0xc9a4ab31de1281c0ddcf8fba6d4e13f34dd1a5be','0xcffe4a16c7b3c2acce0350b517c61f05410e59ae','0xa0601b8aca775f01747118e179c74271f321f9cf269835d6ae5bf75d9d67f2b3','0x4b40c120d883ff2f9e26d698bff3765a758ebcbe5120cecf8c5dfe8665a2c663',0,1797836527);
INSERT INTO passkeys VALUES('0x8b65f05f15931560015217802f322864eb310f2155440592e0c9bceedee709c9','0x1b767da7fa006d20e04856c64bd0f063db656e5d','0x4e04f7fa7400fc8b2125ac3ba52a01a8ba7a6d8c','0x9254d5ceb7a29a89b5910c7a5ced1947562bf0977428cc41a94d9a2da80c66e1','0xc6ed0e30dfbd9fecf93287a16b508c8ce474f12344230017f670c3495301dc55',0,1797836530);
INSERT INTO passkeys VALUES('0x5c327e2f3791cd6dbf1d58944618baa6f35d3e9ce99c427ad0e3c88c33f82639','0x83c60f26b7be6a41d68e770d044ae99e832b3433','0x60f21357d7572edaa84a85e37b28aa00bfea6c12','0x2c4474c8caef17e327d4e150db7d7bc93d9efd0f60032396cdc40f89b578b0fa','0x0dcdc526d1419d778252ec84d0b26ca1882d4c3bcbba45e00a6d8d8e66eab209',0,1797836531);
INSERT INTO passkeys VALUES('0xaf668049ab49b2ab1d075c54288d2b6c35165c1e3d0ca66a5d83316d2751c744','0xe842464cf8617bfcdc8f5e406dc69d2008d9bc4d','0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4','0xfdfa0a25e4f6452a398027d684d00a4791d5d5166c69755a6d5bd61770741643','0x747e2bba36ee2fe9d6c8ea40eea81190da41fde01ff5faf457cba7d66d37d9bc',0,1797836532);
INSERT INTO sessions VALUES('0xfa434add20a980f480d263df43c1bfae16e67171ee2976397a749b8a92b708c7','0x8b65f05f15931560015217802f322864eb310f2155440592e0c9bceedee709c9',1798441330);
INSERT INTO sessions VALUES('0x133cabfcb3ca36d44265996815e29bb0d49422da3a8b5abc29a210ffabc0f10d','0x5c327e2f3791cd6dbf1d58944618baa6f35d3e9ce99c427ad0e3c88c33f82639',1798441331);
INSERT INTO sessions VALUES('0x4bcbf44517fec3d2c61f8bcf01eda6fa7cdd79318bb6f1fc2fc8f73b9348f47d','0xaf668049ab49b2ab1d075c54288d2b6c35165c1e3d0ca66a5d83316d2751c744',1798441332);
INSERT INTO emails VALUES('0xcffe4a16c7b3c2acce0350b517c61f05410e59ae','passkey@example.com');
INSERT INTO emails VALUES('0xd16c1c9251ab85d22c405e6b35080f0ab0818b59','cosigned@example.com');
INSERT INTO emails VALUES('0xdebab859e53f74f34edf02619ea7e278360cf057','mfa@example.com');
INSERT INTO email_codes VALUES('0xcffe4a16c7b3c2acce0350b517c61f05410e59ae','','452320',0,1797837427,1797840127,1);
INSERT INTO bridge_transfers VALUES(31337,43,2,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836533,'0x0820beb1139f05523d14571fd4954cea29f01a92374753fb5192195e626fdb8a','{"kind":"deposit","destinationDomain":6,"recipient":"0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4","amount":"0x3b9aca00","fee":"0x0"}','{"status":"complete","hold":null,"since":1797836534297,"attestation":["0x000000010000000000000006bd2906fc316f96b29d6bf9fc0df9c4f7e235659c2b8e988892ab61ac52c68bed00000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f30000000000000000000000000000000000000000000000000000000000000000000003e8000003e80000000100000000000000000000000063d511d0e715d4c50dff610cd94beca3b3301438000000000000000000000000be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4000000000000000000000000000000000000000000000000000000003b9aca00000000000000000000000000be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb40000000000000000000000000000000000000000000000000000000000026160000000000000000000000000000000000000000000000000000000000001fbd00000000000000000000000000000000000000000000000000000000000001c55","0x22ed2f5e8c44c4728159473d932cdb4c5bbad26b52621c7e6357e1a07eed412214103cf884ab401202086e1139322fdf371301bd728f010640c7725144df0a471c034544ade9954b3bccdb8b3cd4d4ccf343e5cec178a03237993167ea3c9e70cd7c0ff5d68bab740239b017c9cf46c716597c6f2dd331dddc6c101681fcf96dd01b"],"mintTxHash":"0x8391b861d385afef383f4fae821c6517461a1379da3e240b41ddf397d95f791e"}',1797836544326);
INSERT INTO bridge_transfers VALUES(31338,69,2,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836540,'0x9676ffd7fc87df5d081568f4dbb72783eefbddc41713eae34768646dd604ca35','{"kind":"withdrawal","destinationDomain":0,"recipient":"0x6f41ee17dc744365001d2a98ad0df4beb8be88ee","amount":"0x3b733e53","fee":"0x7a120"}','{"status":"complete","hold":null,"since":1797836540858,"attestation":["0x000000010000000600000000cff66ebad77a4a7acaa05abebd694c82491d4c71907a75e2bc839b16e6b480bb00000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f30000000000000000000000000000000000000000000000000000000000000000000003e8000003e800000001000000000000000000000000e08761fd3eb1d9be11bf43879ca3963dc502fd2e0000000000000000000000006f41ee17dc744365001d2a98ad0df4beb8be88ee000000000000000000000000000000000000000000000000000000003b733e53000000000000000000000000be6524e1c06c72fdd220d6acebbdc4b8e9c2cfb40000000000000000000000000000000000000000000000000000000000025fcd000000000000000000000000000000000000000000000000000000000001fa800000000000000000000000000000000000000000000000000000000000001c4c","0x447d6402a527eec21463607423eb618707012a234f073d22f0abd10f920aa24e0784cacd47fbcb22f8325064a67d3146728f1e29bf71a87abe752fa0dbb13e991b9138a832d4336f740b5e8a248253a852d16a067996846eb480d97b48620f72bd425cdd6812ec223e6a04a5cda8c34bc56c10230993047df509198aef38d7626d1b"],"mintTxHash":"0x56cc0465373bd2fc00ba094ea97fab7e57926131e87dc3602ffb65ae731a69dd"}',1797836545859);
INSERT INTO deposit_checks VALUES('0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',2,1797836531587,NULL,NULL);
INSERT INTO deposit_checks VALUES('0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1,1797836533525,NULL,NULL);
INSERT INTO trading_events VALUES(31338,55,5,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836534,'0xb739abb414c6986ff7a0a8feaece23083d5c4c3607cc19f790c05c25a9c07166','{"type":"marginDeposited","amount":"999870000000000000000"}',0);
INSERT INTO trading_events VALUES(31338,56,1,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836534,'0xd0c3d97ac6877935122b75ad819ae08ba6674ecde6f5f0791e3296662ef79057','{"type":"placed","marketId":100,"sizeDelta":"1000000000000000000","acceptablePrice":"2039427779713380000000","operatorFee":"199943899971900000"}',0);
INSERT INTO trading_events VALUES(31338,60,3,'170141183460469231731687303715884105727',1797836536,'0xa67755d1e41dafdc67d2a022d9503a030304ee45584b60192e8353845a2dd22a','{"type":"filled","marketId":100,"sizeDelta":"1000000000000000000","price":"1999068725562094502115","pnl":"0","fees":"1599441235337256701"}',0);
INSERT INTO trading_events VALUES(31338,61,2,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836536,'0x6e0ce858859fce0a912698bf94ddcb41929594349a0a35408acab93f4c87f1d2','{"type":"feePaid","amount":"199943899971900000"}',0);
INSERT INTO trading_events VALUES(31338,62,1,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836537,'0xc39a8942c789672e67525e1d3e419d554cbfa7517d70d4fca3923b5fecd95385','{"type":"placed","marketId":100,"sizeDelta":"-1000000000000000000","acceptablePrice":"1959086371507666858240","operatorFee":"999534362781047251"}',0);
INSERT INTO trading_events VALUES(31338,66,3,'170141183460469231731687303715884105727',1797836539,'0x6932599552327f8493ed42e07978c7742611597bc69c942c7e76ac7003e77239','{"type":"filled","marketId":100,"sizeDelta":"-1000000000000000000","price":"2000706125506051764690","pnl":"1637399943957262575","fees":"800141225101210352"}',0);
INSERT INTO trading_events VALUES(31338,67,2,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836539,'0x5d9290b6e58f875e9c7f2883dd16984e3b70083206445e75698143b82f624f0c','{"type":"feePaid","amount":"999534362781047251"}',0);
INSERT INTO trading_events VALUES(31338,68,11,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',1797836540,'0xccda6af7b1183c2ea4ef1af59e5592e588f937cd48feef5f63423a5dd772591a','{"type":"marginWithdrawn","amount":"997908339000000000000"}',0);
INSERT INTO market_prices VALUES(31338,100,1797836527,'2000000000000000000000');
INSERT INTO market_prices VALUES(31338,200,1797836527,'60000000000000000000000');
INSERT INTO market_prices VALUES(31338,3700,1797836527,'8000000000000000000');
INSERT INTO market_prices VALUES(31338,100,1797836532,'1999438000000000000000');
INSERT INTO market_prices VALUES(31338,200,1797836532,'59969280000000000000000');
INSERT INTO market_prices VALUES(31338,3700,1797836532,'8002896000000000000');
INSERT INTO market_prices VALUES(31338,100,1797836537,'2000151220735738789467');
INSERT INTO market_prices VALUES(31338,200,1797836537,'59988879136737049030964');
INSERT INTO market_prices VALUES(31338,3700,1797836537,'7998485445663110465');
INSERT INTO mfa_users VALUES('0xdebab859e53f74f34edf02619ea7e278360cf057','0xe81789a64cb5ba70d4c2e0faf0cbbba249391f4ab070a067ab90abd8fbaca53e',1,'0x96180c90e59ea364c44f45712ab59d97d5f1d4e0909d255a7cb7cd5844bdb0c0');
INSERT INTO mfa_factors VALUES('c0BVQQGG1tI_1cRrpXzI3_q3NPubUL9ZSM2WS01auzQ','0xdebab859e53f74f34edf02619ea7e278360cf057','0xbd56a43e6247660ef91fe3e07bc28988ee2bf673db27fc4a49b6dbdf9aff9c107e5dba5636e832d6edeee1c04283d12f7313e8e7fd281ee96c304c7c5757ca90b0de5f7b2bcd58521b1b9bf57ce4bf3b6710754d05232d7176ce865262038df5914c5393d6dc52c6248355b1581b8b6f77763be7a37b67c4f2af542e1ee14c145bcc241c6d80bdd6c9928aad56e490f09b46489877287e68b4fb2922227e59e477896277111f',NULL,0,NULL,1797836529);
INSERT INTO mfa_factors VALUES('w_9P4wyDIm1YiT6YPC_dbJ-eGp-ldGmhW5hBTMv4mpA','0xdebab859e53f74f34edf02619ea7e278360cf057','0xe312a741ef96e903f704742c8b2b6e6a5ba7a174699bd63fb65dda8b62d388efbf3bd823d63a63c37c29c0b6164f6cab27e3372a23bc66c41c28ae95e2f2f7da6d2eb05f6b2935114a6f3489c65abca50abf65d2','0x1e3c67a5eb145a6f1e8fd8dc451a8d22655fcad354bedb53c40e4c1537eb4732',0,NULL,1797836529);
INSERT INTO mfa_factors VALUES('ANw_sZGNkwQPgLSq2zhosoycOfR7xRm7otBBigp_T1I','0xdebab859e53f74f34edf02619ea7e278360cf057','0xdd215697449edf260759247b4a1c0cae0549529a99f690b1a56bff38526efd2f7356e729abede513b2f82c5d9da997df785354aa5ca19975c3e56a7481e5686330cf1f073bf65aaa0fa5fd125b20f84aa464a73999fe2366d3781b4cc7474cb6cdd61b',NULL,59927883,NULL,1797836530);
INSERT INTO mfa_attempts VALUES('0xff7b3271e562c79c143c24cba226168f83f26e7ae8f0aad1830b8b6a536cb430',0,1797840127);
INSERT INTO mfa_attempts VALUES('0x6c414dee668d453be7d1f330e89f373afcf1d8cf54adb724c549ae7b0eeea333',0,1797922928);
INSERT INTO mfa_attempts VALUES('0xadd3bd7bcac810196e73470db52978e620699d42d1209ef43f19eff4efd410ca',0,1797840128);
INSERT INTO mfa_attempts VALUES('0x039c2c533a1ff81419a19fb1d97e8e654ca7af0f34e99c5a3432fdea33275407',0,1797922928);
INSERT INTO mfa_attempts VALUES('0x448a54245c431b3cdae7e4a2bc1e4503eea49446d500847e3b500bda65e3528c',0,1797840128);
INSERT INTO mfa_attempts VALUES('0x76a653a816912cd49a632c64276300800000468ccf4a037bcc25391d842b1c04',0,1797840128);
INSERT INTO mfa_attempts VALUES('0x969b7b538f60667073f69fdf948a4ad4477d1f399345bb020b5b1bb17c2a7903',0,1797922928);
INSERT INTO mfa_attempts VALUES('0x3647e88c953a3b36061d041ed58adc84c1de1a4addcd5adae28ca99ca1426bd0',0,1797840128);
INSERT INTO mfa_attempts VALUES('0x29f480f5ab3c886cab60b70dc31ed8c4c38ddd9a312ba3c7f51d0a62342f363d',0,1797840128);
INSERT INTO mfa_attempts VALUES('0x448f00e90cc8de942dc61fd4daf2f43844addaa54cb94ebc3f24c82a0a093c84',0,1797922928);
INSERT INTO mfa_attempts VALUES('0x6d8978ea27f215ddb86866f68ad5da3db0b128ce9148643b18c55512338a7662',0,1797840128);
INSERT INTO mfa_attempts VALUES('0x78facd98b85b574ca5e9acebc1fc0e80def1fa1afd651c5a609fd24a4ce6dfb3',0,1797922928);
INSERT INTO mfa_attempts VALUES('0x31e7fb47d4ce0cf6af5b25c3e5b805ab83da84355634fdf6cd60f2a81a3f9379',1,1797837429);
INSERT INTO mfa_attempts VALUES('0x2e52395e783b0e271deae0b79e6197e086fb427a99d99cdccd90a258978036dc',0,1797840129);
INSERT INTO mfa_attempts VALUES('0x061a4df316a6fedbeb5ca7163b30dad2257c13dedac9202285dda12d2099b466',0,1797922929);
INSERT INTO mfa_attempts VALUES('0xb36622e7148fa19bd8086b00500dc9b2982f0437c551e12b82e20d0cd58b7508',0,1797840129);
INSERT INTO mfa_attempts VALUES('0xaaa1ba1436870622bfee920c5badb3e370a1dece2246cf8dd26b77824b75548d',0,1797922929);
INSERT INTO mfa_attempts VALUES('0x0b8c9a50e0df5c9b1fef298d7ea79f5d7a0001c9fc01b6fa69a6e86a34f2250c',1,1797837430);
INSERT INTO mfa_attempts VALUES('0xd77c7c214cfbb1524960d0ed15a21a528d6abb5dc81deec500a4b8b612721634',0,1797840130);
INSERT INTO mfa_attempts VALUES('0xa36768c4289820ac8296fdf8767d9b5e2162ff4b3fbc5b4b93f17e1dd881f328',0,1797922930);
INSERT INTO mfa_attempts VALUES('0x247da467064d1251ba08e2a29832026b6979263e04f77cc2ce14c492f3db4f95',0,1797840130);
INSERT INTO mfa_attempts VALUES('0x499882a9f61812484019919e78c040a43387c3c1d491f7bf9411cb25148ed79c',0,1797922930);
INSERT INTO attestation_keys VALUES(20808,'0xdc8dcc5982640d8be0cc0a4dc1c00495fceec10ec02732a7147cbbdf74a28af1c4e3263c457d216b28653958637e6edbaa88254eedaff57aa1dcfa54b58f5a80f11f652af0c2f9002948b80299eea65efab07eb6ca7bc495837d9d8bc829fd66368e9c7b7e7fb2682d056dd8831d90d606297e5263401a24eade206e0558a792acfead2f9b27c8476c8e744812474607043ec9f3ae8a4570d5654b5dfdc0f18a0eb130f3c6863b2d7342feb3d931f45ed9f431262a7ddf809fb100e9fa897502f553c4227ef39f9dcec72d537570ceb8f248cf1f38c0d577f7f835f5ffcd9db9ac67fafe26888b3ac7eec9319e3d33e230b84aaa0d5002b7778f6992dbbbd201aea0896d4671244acc378d047a07f14b43c31700648d8dda1be07e5046f64df95047e714d0db6c36c830e4ddfe24394e777391b7961cbd6574616cd00a14a7c9');
INSERT INTO cosigned_users VALUES('0xd16c1c9251ab85d22c405e6b35080f0ab0818b59','cosigned@example.com');
INSERT INTO cosignatures VALUES('0x39dd7c19ac1246411f5c96c0cccf53f2fd1aa2430e5c3376207d43572abd5992526d8157d7e8266b01aac6e97d78bef1207e446b2d6e5b05b958f4ad9a4ad7b61b01','0xd16c1c9251ab85d22c405e6b35080f0ab0818b59','0x1269d89ad641798505e6282ba7d48b256572509cd1f17276a2a530c4e7f422f5','0xf3c2559b95a929f94cec1ed76b1ce85c7a8eca3a',1797836528);
INSERT INTO grants VALUES('0x88c42f1120f397e86da71da8c109e6de8a2d1a1d',1,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',31338,NULL,'{"kind":"address","key":"0xBc479D6d430eE6Dd4DC29Db05CF9637BE5cc9138","nonce":"71667150-fd0c-11f1-ad9e-61509b070967","mayTrade":false,"functions":[{"target":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","selector":"0xa9059cbb"}],"limits":[{"token":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","amount":"25000000","period":86400}]}','0x000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b100000041cae08bf0abe5a965a73f8a68a348f861881a5a8ac8d4ccef4caa881844dc3aa66ffec8696b3c098665225841646e75b92393f23913d029b51876ae05b5147eb11c',1797836530917,51);
INSERT INTO grants VALUES('0xa1edb219cbe30f7555e605cefa9230c4bcb3070b',2,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',31338,'bot','{"kind":"address","key":"0x8255351bA30270C29fe1D6dF1eAD59B85C1faDc0","nonce":"718e92c0-fd0c-11f1-8550-75c45dfc5f5a","mayTrade":true,"functions":[],"limits":[]}','0x000104000001d9091811c84ce3c43e5f8b6cc4f05e0dadb99337030000762e2db809408329b7eab59ae73098e2199290c8050000800f5ff3bcce71a28aab0c3f30aefc8356b79f2407000023474370976c3bb17757e623a37a728ddb71a5b10000004145db9c6f53bcb6a752628cf38cf3623da3066f41a05908a9d20106f0e64ba67e22a632ee06138bb672fd0ad0a926aa52f03ed507382b54eac17ffad022724ce31b',1797836531180,NULL);
INSERT INTO resting_orders VALUES('0x6d9f11dc68df6b1660026cb41fa4b019cbeb3b8b7ffbdca90d43612e1f7345f0',1,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',31338,'0xa1edb219cbe30f7555e605cefa9230c4bcb3070b',100,'{"nonce":"7197ba80-fd0c-11f1-a36a-d504e5d254cd","grant":"0xa1Edb219cBE30F7555e605ceFa9230c4BCB3070b","kind":"limit","marketId":100,"sizeDelta":"500000000000000000","triggerPrice":"0","acceptablePrice":"1000000000000000000000","reduceOnly":false,"strategyId":0,"maxFee":"2550000"}','0x575c1a5c8a6fcaf0baa3a36c7a63d6e994c191eb9887221c1b63a7feef0e238e4fd84facbf9e2b6e5fe54568befa9838ca0d1950325a8166dbb032233b9cca451b',1797836531240,'fillFalls','0x00000000000000000000000000000000000000000000003635c9adc5dea00000',0,NULL,NULL,NULL,NULL,0,0);
INSERT INTO endings VALUES(31338,51,3,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a','key','0x88c42f1120f397e86da71da8c109e6de8a2d1a1d',0,0);
INSERT INTO wallets VALUES('0x4e04f7fa7400fc8b2125ac3ba52a01a8ba7a6d8c','0x1b767da7fa006d20e04856c64bd0f063db656e5d','0xfe27662984455eb749277f8f07537178b3d2efc3','{"id":"0x26906b0a243472a33285590f954e850a16e38361b35947b28f98dd446b907494","account":"0x4e04f7fa7400fc8b2125ac3ba52a01a8ba7a6d8c","sudo":{"role":"sudo","kind":"frost","weight":1,"id":"0xfe27662984455eB749277f8f07537178B3d2efC3"},"operations":{"role":"operations","kind":"frost","weight":0,"id":"0xba4863A06048a6118ca2198732A4db5f2208E69D"},"solana":"0x8c257ba7cf78976e97e27f599827f20197934d356ece2dbef53f38d18ec6ef53"}');
INSERT INTO rescue_keys VALUES('0x4e04f7fa7400fc8b2125ac3ba52a01a8ba7a6d8c','0x0f179c16c6fdc1a53440d117951b8da36c152952','0xf61498e8d0dbec74bf2a4aa0a64c8407e2f791c5645b25030c587e70840f23f5');
INSERT INTO budgets VALUES(31338,20808,'total',4254815);
INSERT INTO budgets VALUES(31338,20808,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',782761);
INSERT INTO budgets VALUES(31337,20808,'0x5147c6e1a2b0f38c716c507ff4d8241ec441b92a',604062);
INSERT INTO budgets VALUES(31337,20808,'total',1382630);
INSERT INTO budgets VALUES(31337,20808,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',778568);
INSERT INTO budgets VALUES(31338,20808,'0xbe6524e1c06c72fdd220d6acebbdc4b8e9c2cfb4',3472054);
INSERT INTO pinned_settings VALUES('factory','0x8A23D9e2131C8C1735E9A2fF128701635438fBA0');
INSERT INTO pinned_settings VALUES('implementation','0x0418abe562865a35AB9B3B467086625d788ab6DC');
INSERT INTO pinned_settings VALUES('signer host','sign.localhost');
INSERT INTO solana_vaults VALUES('0x60f21357d7572edaa84a85e37b28aa00bfea6c12',3,1797836542,'FDGehCC3Uo7ddvhMVtUKYtRi9rDoF6j52KMRyeKAvqAQ',NULL,'{"slot":15,"refused":null,"work":null,"updates":{"day":0,"changes":0,"proposals":0}}');
INSERT INTO solana_operations VALUES('0xe2cdd7088cbe7c6e9458f11d950bb29ebb6aa3f2999dd8dc7e4108fa590e7313','0x60f21357d7572edaa84a85e37b28aa00bfea6c12',1,'owner','{"account":"0x60f21357D7572edAa84A85e37B28AA00bfea6c12","operation":{"program":"6wrjCT6DtFqvLr1N52G81VAApdHZctADXwSfHP4X9kWX","cluster":"9XTgj2VnfFWpSrh116wWzsxxs8H4nyg8GqEwMvQLG1Lg","vault":"4wyZG6Boxe4sbdzVDtvsWCQ7kffyKc7G4KgKpZ1X9X6B","action":"setRecoveryAddress","mint":"11111111111111111111111111111111","to":"FDGehCC3Uo7ddvhMVtUKYtRi9rDoF6j52KMRyeKAvqAQ","amount":"0","nonce":"0","deadline":1797837131},"signature":"0x00010400010183c60f26b7be6a41d68e770d044ae99e832b3433040000f1536dd76034a86eef5f7e6c072185a8b5c2c119050000f5800a947a032ac228e9be3c5bf99265cd008989070000cebc797e2f79f19ecb27fbef8a2e5c6efda593f6000001372c4474c8caef17e327d4e150db7d7bc93d9efd0f60032396cdc40f89b578b0fa0dcdc526d1419d778252ec84d0b26ca1882d4c3bcbba45e00a6d8d8e66eab20910540433ec4664fe13c9bafc1d128837aa5dcf7701c5e1cc93d311951b6ba6dd51a0d95456b2045507b5bc9eaf9a28f091812abf688b4557b7eeb464f1df29220017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000017b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a22347333584349792d66473655575045646c5175796e7274716f5f4b5a6e646a63666b45492d6c6b4f63784d222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3335393231222c2263726f73734f726967696e223a66616c73657d"}',1797836531,6390240,'executed','4Brwk4Lk5NCaxrB87ungppCKWRiKnRK2sYHF3T5ZkD1j5hTkfkgYoqVqUmrfbnVrmNdPaJ6chPWMoyAHgdY5MZrj',NULL);
INSERT INTO solana_operations VALUES('0x86c8e81b595996deddab4e2199acff48f191747a2308fc3dfacd2236badc449c','0x60f21357d7572edaa84a85e37b28aa00bfea6c12',2,'owner','{"account":"0x60f21357D7572edAa84A85e37B28AA00bfea6c12","operation":{"program":"6wrjCT6DtFqvLr1N52G81VAApdHZctADXwSfHP4X9kWX","cluster":"9XTgj2VnfFWpSrh116wWzsxxs8H4nyg8GqEwMvQLG1Lg","vault":"4wyZG6Boxe4sbdzVDtvsWCQ7kffyKc7G4KgKpZ1X9X6B","action":"withdraw","mint":"BBgryFmiKHdPCuJJ8z3WbCiS65ycehxTfWFXATivpuVE","to":"HRkffnTi1yAjMdvwLeHZpELktEPUKogaDDkzJZgrYaZj","amount":"25000000","nonce":"1","deadline":1797837132},"signature":"0x00010400010183c60f26b7be6a41d68e770d044ae99e832b3433040000f1536dd76034a86eef5f7e6c072185a8b5c2c119050000f5800a947a032ac228e9be3c5bf99265cd008989070000cebc797e2f79f19ecb27fbef8a2e5c6efda593f6000001372c4474c8caef17e327d4e150db7d7bc93d9efd0f60032396cdc40f89b578b0fa0dcdc526d1419d778252ec84d0b26ca1882d4c3bcbba45e00a6d8d8e66eab209e1f2f1590b6945bf71f547d5794b32a12fe295410e5a07138c37608d4b68071041e40ec8352a6652af015b025c4344781ce4cbdd13bef452ed4d714d4aad3f1f0017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000027b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a2268736a6f47316c5a6c743764713034686d617a5f5350475264486f6a435077392d7330694e727263524a77222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3335393231222c2263726f73734f726967696e223a66616c73657d"}',1797836532,1503440,'executed','5X9iEamdp6P6vt5XHPWpTWDDh1k9R5DKwGhG4nV4n8uNWD1RvZtructM4hKDJyHatSPwcc2AZgWUffg9KU9XAjK6',NULL);
INSERT INTO solana_operations VALUES('0xf8fb85e31d7f97eca9e573aa6a048682c3f7bc5d75e4eff8073b60c8dc94c546','0x60f21357d7572edaa84a85e37b28aa00bfea6c12',3,'rescue','{"account":"0x60f21357D7572edAa84A85e37B28AA00bfea6c12","operation":{"program":"6wrjCT6DtFqvLr1N52G81VAApdHZctADXwSfHP4X9kWX","cluster":"9XTgj2VnfFWpSrh116wWzsxxs8H4nyg8GqEwMvQLG1Lg","vault":"4wyZG6Boxe4sbdzVDtvsWCQ7kffyKc7G4KgKpZ1X9X6B","action":"recover","mint":"BBgryFmiKHdPCuJJ8z3WbCiS65ycehxTfWFXATivpuVE","to":"FDGehCC3Uo7ddvhMVtUKYtRi9rDoF6j52KMRyeKAvqAQ","amount":"0","nonce":"0","deadline":1797837132},"signature":"0x00010400010183c60f26b7be6a41d68e770d044ae99e832b3433040000f1536dd76034a86eef5f7e6c072185a8b5c2c119050000f5800a947a032ac228e9be3c5bf99265cd008989070000cebc797e2f79f19ecb27fbef8a2e5c6efda593f602000041ce1900885a8e04f7929618c37854b71c9aea034ccb1294c8e2193b4861b1814513b2c8d205ac435dd7631620b07f90d506929946f3e2cd7123ab8cd57100849a1c"}',1797836532,1503440,'executed','2MeR6xaWPpAPoK45d4dSgAhjAbJg7BrMuHSRnrz4nUXW4afaUSFv87VPHg5fmpj1pRzWYQVC6oexMwt77YnFmTyB',NULL);
