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
INSERT INTO _sqlx_migrations VALUES(1,'engine','2026-12-21 07:03:33',TRUE,X'F3AF526F47ECD6EBE685A733D2D323277722115467C020D65ECCAB6D1E1EA8DE6B88004F4064A1B5370597E175F21500',2537287);
INSERT INTO _sqlx_migrations VALUES(2,'users','2026-12-21 07:03:33',TRUE,X'8AFF8E4A2A7FE3B29123752D693725B8BE630B984C752494E285681786AF4CCA7F0AD0A98285FAAEAA0F2C17AE172DDE',1651174);
INSERT INTO _sqlx_migrations VALUES(3,'bridge','2026-12-21 07:03:33',TRUE,X'D02B3E43180A2737CB068A91F1F78E448956B0504198E7323C5EDC1E6645D7EF6306C154840E7BC958FE2F3EA79BC9E6',1391056);
INSERT INTO _sqlx_migrations VALUES(4,'trading','2026-12-21 07:03:33',TRUE,X'F7B3337B5847881F1B59F862CAF850ED78B6770F6249058D33D610C1DF741005FD68493AD5371BB91C6831B23E642025',1031439);
INSERT INTO _sqlx_migrations VALUES(5,'mfa','2026-12-21 07:03:33',TRUE,X'0AA2DBF2637BFF36866367FC5ABF5B3B7038F81D8AD3C128187AABDF9748A12EF9E2E7E1D9A5F1DC293582DBFF821AA0',1446489);
INSERT INTO _sqlx_migrations VALUES(6,'cosigned','2026-12-21 07:03:33',TRUE,X'FCEA8A2F19A9E9AB543EE2E9DC2540CF7F14547137EF76FE2D96CE8B027CC2BEDC986A3A419343A1084BE62534521824',1368372);
INSERT INTO _sqlx_migrations VALUES(7,'delegation','2026-12-21 07:03:33',TRUE,X'F0305B222CE60C10301F2502708241D9B7401C9B8E87E708835A7F0DCD5007AC03916E47FE0B3662809B5D2DA493A791',1665656);
INSERT INTO _sqlx_migrations VALUES(8,'wallets','2026-12-21 07:03:33',TRUE,X'F061EFB4E798A521E4C3FA8CCBEB98635AF8C39AC6785FDDC3B8EDAEDDE89EA4B7FB906A91460483297993B90C295FEF',978931);
INSERT INTO _sqlx_migrations VALUES(9,'relayer','2026-12-21 07:03:33',TRUE,X'977863B8118ADDFE0ABA99AB26C4DCE61C30D73F4B5DA426CAB94170C6BDFC9834AD8661C74733A94C9B95D012857C9C',1560389);
INSERT INTO _sqlx_migrations VALUES(10,'webhooks','2026-12-21 07:03:33',TRUE,X'0FE89FA24EFCA66AF899EAD22FD1EC15C481354FADD7EB90084395F0BE1FD6DA0BB6C280116A2D5E1188429E75CE4EB4',2194535);
INSERT INTO _sqlx_migrations VALUES(11,'solana','2026-12-21 07:03:33',TRUE,X'7A3B864F224CB91D34F8CA9BF70CAC3585EBC9F983E0945AFB1753E27F4C85B40ED654C0CAD93F04C433FD5895EE334F',1169525);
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
INSERT INTO accounts VALUES('0xcca292408f574ae3f4068325631265a43ddd1c68',3,'{"threshold":1,"keys":[{"role":"browser","kind":"p256","weight":0,"id":"0x835318562122cA0FbA45AA276e05d77ac005AEcf"},{"role":"mfa","kind":"frost","weight":0,"id":"0xBF96F5AFB45638d62B64De7B2A72c045b151De9D"},{"role":"recovery","kind":"frost","weight":0,"id":"0x6C4F5A5b0ecd9713DB0D2548Ac93464f93e8554D"},{"role":"operations","kind":"address","weight":0,"id":"0xf1536DD76034a86eef5f7e6c072185a8b5c2c119"}]}');
INSERT INTO accounts VALUES('0xce5c3102302e1c3ef0c7ceaf590e37dad288ef31',4,'{"threshold":1,"keys":[{"role":"sudo","kind":"frost","weight":1,"id":"0x7D479df27bcE321b98bee38893c49143Eff77f76"},{"role":"operations","kind":"frost","weight":0,"id":"0x38FF9FeCD0543286ed5FCB73d809Fc0899C941C1"},{"role":"operations","kind":"address","weight":0,"id":"0xf1536DD76034a86eef5f7e6c072185a8b5c2c119"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x23474370976C3bB17757E623A37a728DDB71A5B1"}]}');
INSERT INTO accounts VALUES('0x3a023304f9f74b616700cac7243597659a446206',5,'{"threshold":1,"keys":[{"role":"sudo","kind":"address","weight":1,"id":"0x7Ed58e9735EB2A456e4D549c08A680fb5b1fAD61"},{"role":"rescue","kind":"address","weight":0,"id":"0xba7D29C0252a969FA333b5495FBD2D8241EB93d7"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x23474370976C3bB17757E623A37a728DDB71A5B1"}]}');
INSERT INTO accounts VALUES('0x64c5289f705dff644639cbbc705418450b1c2c0d',6,'{"threshold":1,"keys":[{"role":"sudo","kind":"passkey","weight":1,"id":"0xd75dda41aD02E9a8472A0E1d21C3c4d56759e97c"},{"role":"operations","kind":"address","weight":0,"id":"0xf1536DD76034a86eef5f7e6c072185a8b5c2c119"},{"role":"rescue","kind":"address","weight":0,"id":"0xeb73897899D1eC795074b86F4A2dF6cd7Ee2d7cC"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x38eD042E40E5E069B4BE9fFeEE2aFE58Cab6A1A0"}]}');
INSERT INTO accounts VALUES('0x61c2ae6b27c338d4561a3f333586d28afeb567b1',7,'{"threshold":1,"keys":[{"role":"sudo","kind":"passkey","weight":1,"id":"0x79E443248Ee4B5c36995607B1B83Bd466fcFC4F0"},{"role":"operations","kind":"address","weight":0,"id":"0xf1536DD76034a86eef5f7e6c072185a8b5c2c119"},{"role":"rescue","kind":"address","weight":0,"id":"0x5E73DDc36D68CeC9C934335a6c16b637E1BBf9B3"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x103E955C2bbf4D1Ddef9e762e26af58fA8532140"}]}');
INSERT INTO key_updates VALUES('0xce5c3102302e1c3ef0c7ceaf590e37dad288ef31',0,'{"type":"change","version":0,"keys":{"threshold":1,"keys":[{"role":"sudo","kind":"frost","weight":1,"id":"0x7D479df27bcE321b98bee38893c49143Eff77f76"},{"role":"sudo","kind":"ed25519","weight":1,"id":"0x8cDD6249a513e201a798aC741E870Cb6f1fa0CcD"},{"role":"operations","kind":"frost","weight":0,"id":"0x38FF9FeCD0543286ed5FCB73d809Fc0899C941C1"},{"role":"operations","kind":"address","weight":0,"id":"0xf1536DD76034a86eef5f7e6c072185a8b5c2c119"},{"role":"rescue","kind":"frost","weight":0,"id":"0x7f333Fb1105148af5d5AeF47Fde4f8E8C9b38AEC"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x23474370976C3bB17757E623A37a728DDB71A5B1"}]},"signature":"0x0001040003017d479df27bce321b98bee38893c49143eff77f7604030038ff9fecd0543286ed5fcb73d809fc0899c941c1040000f1536dd76034a86eef5f7e6c072185a8b5c2c11907000023474370976c3bb17757e623a37a728ddb71a5b1000000a0e223f2c4e7bb915117878145d16ce645ad62f38ab82cc8788bb3decd799ae5aee2abc54664dbfeb8cf33fb93436e518ad820b26c729c3c1debe87c2345d304c9d1f89c824f6593727ec6eec2f8d0ff3cf7f39c6cd8e2fa2e7afeb3d1c939517826b3b80620c63da98d82752e410cb88727a8a8643c79781362c09b8f3981cf3ccae279745067c4d96088d0f0ddf99e81ed8067f93d305e0b474c37782638d995"}');
INSERT INTO key_updates VALUES('0x3a023304f9f74b616700cac7243597659a446206',0,'{"type":"change","version":0,"keys":{"threshold":1,"keys":[{"role":"sudo","kind":"address","weight":1,"id":"0x7Ed58e9735EB2A456e4D549c08A680fb5b1fAD61"},{"role":"recovery","kind":"address","weight":0,"id":"0x762E2dB809408329B7EAb59aE73098e2199290C8"},{"role":"rescue","kind":"address","weight":0,"id":"0xba7D29C0252a969FA333b5495FBD2D8241EB93d7"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x23474370976C3bB17757E623A37a728DDB71A5B1"}]},"signature":"0x0001030000017ed58e9735eb2a456e4d549c08a680fb5b1fad61050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000041e51520d028d9a20ef94329bd1752df471278245a4cd981152f9ffc1afc81976a0da7e3fcd195744cb25e67fa5441e29332d5c170393bf6cb9786a991eb3b48be1b"}');
INSERT INTO key_updates VALUES('0x3a023304f9f74b616700cac7243597659a446206',1,'{"type":"proposal","version":1,"keys":{"threshold":1,"keys":[{"role":"sudo","kind":"address","weight":1,"id":"0x7Ed58e9735EB2A456e4D549c08A680fb5b1fAD61"},{"role":"browser","kind":"address","weight":0,"id":"0xbe50FB6f15e02597B6A821f2e37316Ac0750E546"},{"role":"recovery","kind":"address","weight":0,"id":"0x762E2dB809408329B7EAb59aE73098e2199290C8"},{"role":"rescue","kind":"address","weight":0,"id":"0xba7D29C0252a969FA333b5495FBD2D8241EB93d7"},{"role":"recoveryAddress","kind":"address","weight":0,"id":"0x23474370976C3bB17757E623A37a728DDB71A5B1"}]},"proposer":"0x762E2dB809408329B7EAb59aE73098e2199290C8","number":"1","signature":"0x0001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b101000041d8fffc22998e639a408f2d09f3bb4dbc0f6309acb675533753e1d4a250a9274268bc86451199e4f22fcf7167d7340f248848651c422f8004ec711cf141e4d5fd1c"}');
INSERT INTO key_checks VALUES('0xce5c3102302e1c3ef0c7ceaf590e37dad288ef31',1,NULL);
INSERT INTO key_checks VALUES('0x3a023304f9f74b616700cac7243597659a446206',8,NULL);
INSERT INTO key_checks VALUES('0x61c2ae6b27c338d4561a3f333586d28afeb567b1',2,NULL);
INSERT INTO account_chains VALUES('0xcffe4a16c7b3c2acce0350b517c61f05410e59ae',31338,1,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xcffe4a16c7b3c2acce0350b517c61f05410e59ae',31337,1,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xd16c1c9251ab85d22c405e6b35080f0ab0818b59',31337,2,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xd16c1c9251ab85d22c405e6b35080f0ab0818b59',31338,2,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xcca292408f574ae3f4068325631265a43ddd1c68',31338,3,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xcca292408f574ae3f4068325631265a43ddd1c68',31337,3,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xce5c3102302e1c3ef0c7ceaf590e37dad288ef31',31337,4,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0xce5c3102302e1c3ef0c7ceaf590e37dad288ef31',31338,4,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0x3a023304f9f74b616700cac7243597659a446206',31337,5,'0',1798441417,NULL);
INSERT INTO account_chains VALUES('0x3a023304f9f74b616700cac7243597659a446206',31338,5,'100000000',1798441417,NULL);
INSERT INTO account_chains VALUES('0x64c5289f705dff644639cbbc705418450b1c2c0d',31337,6,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0x64c5289f705dff644639cbbc705418450b1c2c0d',31338,6,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0x61c2ae6b27c338d4561a3f333586d28afeb567b1',31337,7,'0',NULL,NULL);
INSERT INTO account_chains VALUES('0x61c2ae6b27c338d4561a3f333586d28afeb567b1',31338,7,'0',NULL,NULL);
INSERT INTO checkpoints VALUES(31337,39,'0x03f256fb5209dcb24abcc604ecdbe2d196ad5b9c5589c02acbb1678b7aa32285');
INSERT INTO checkpoints VALUES(31338,48,'0xe65de3481ae3476083977e7edbce449a9e255a2f614735abd3276d2deb8d45d7');
INSERT INTO checkpoints VALUES(31338,49,'0x515cd5b9d857dfef29570e7ccaf38f82873856a0783682acdc8e6eb5f449f942');
INSERT INTO checkpoints VALUES(31338,50,'0x7a82809d3e2cdfc2f64085a909a6ed55b4cc7191c2fe8eda8a887a0569eabf0b');
INSERT INTO checkpoints VALUES(31338,51,'0xc5bf981a175acc7eb0323f0f39ffed0a20aa711d00bdbb802a3a6f99c4e4ae8d');
INSERT INTO checkpoints VALUES(31337,40,'0x4d6f5595f622cb8c44e062c54fdc4ddc8e8edb7962f43c6c4d569a0efa8fd416');
INSERT INTO checkpoints VALUES(31338,52,'0xbed97db74ab42b5b11dca3447794c53abee82b160d275abff4fca836400aa1fb');
INSERT INTO checkpoints VALUES(31337,41,'0x6f0357b10c6c6f9c7caddb4ff3675f24a062ab42659d464eaa6ad072ab2f6485');
INSERT INTO checkpoints VALUES(31338,53,'0x847835cd99fa325eb55f0611d707ca67d30a5dd24fd03f988ded0e9e76ed2149');
INSERT INTO checkpoints VALUES(31337,42,'0x1975b1bacd817ed0877379fc7a2a608c27b765efa86e5b33849ffe84fb26de66');
INSERT INTO checkpoints VALUES(31337,43,'0xafaa3387d980e4532490124192e8db4d86eefd79cf365f24fd37b0c24a664491');
INSERT INTO checkpoints VALUES(31338,54,'0x30495047ff7e603c114db9e47e3ce4b72d974f6c01634a6399488995c14c3f9e');
INSERT INTO checkpoints VALUES(31338,55,'0x3c885bc8ba5bfecd661f9a54b06e39a56dc1b5a4ad3df00d381450329567bbf7');
INSERT INTO checkpoints VALUES(31338,56,'0xdd1317c7e7581eb2126bfc702f663c37871acb05faf10186e23d344c3e4143f4');
INSERT INTO checkpoints VALUES(31338,57,'0x3274ee575e4fb5f4ef015531a0b5455faa2a3ea97c80261930968c266d23dfd5');
INSERT INTO checkpoints VALUES(31338,58,'0x714e77db4554bd83d6faee35b254e4c3bc081af90b13da9853a73597ccba45f8');
INSERT INTO checkpoints VALUES(31338,59,'0xa922438a1c7a9861bdb5eeb9f44257527768ce5974608fe722f7ca5288022aac');
INSERT INTO checkpoints VALUES(31337,44,'0xffff7c71a7dce33a5d4fc64d608edc9e18b90eb9491309fa08f9001168fdd1cb');
INSERT INTO checkpoints VALUES(31338,60,'0x65c6e38017254423451f430ec69bd926edae20f70f3d641432ef59b818116f85');
INSERT INTO checkpoints VALUES(31338,61,'0x322d2a6e5207f7377fba479d53548ab1a8fef365ad6bf98a505b6430b0f7230d');
INSERT INTO checkpoints VALUES(31338,62,'0x75b6ea14a2e2f60fa98bce21fad48298901bb28f50bca9b15b29d89a65985a65');
INSERT INTO checkpoints VALUES(31338,63,'0xc51c87d979262153c44b5558b998744d322690961421112aacbfc720306d7013');
INSERT INTO checkpoints VALUES(31338,64,'0xafaff44734eca9835326c865857ed5ef80754004e8617499cbb07a4fbd7ddff6');
INSERT INTO checkpoints VALUES(31338,65,'0x1cdb4e17bcf9a8bb88842a5c3bdc2b56fa2a65f282f2619eea3c97673d612f9b');
INSERT INTO checkpoints VALUES(31338,66,'0x90a133a190f041a7366b72574a7ac96007cc059c8abc0c9bf7a471da33730277');
INSERT INTO checkpoints VALUES(31338,67,'0xfce4adcb7bfde7b9c1704a16a72896298393085a777d07d9e334efc34d6cb1bd');
INSERT INTO checkpoints VALUES(31338,68,'0x7472ac4206e4a44b336a6b464a30b6a468dfdf23a571c3274e787129f3cb78ea');
INSERT INTO checkpoints VALUES(31337,45,'0x2de8852f2e33fcea6f47a65fd22ba99296bd68e251ff922bd64d8d4345547006');
INSERT INTO events VALUES(31338,50,0,'0x3a023304f9f74b616700cac7243597659a446206',1797836617,'{"topics":["0x195bcaf5c86c75410014291983a0bc0b60a4ae2874ff863699229144c361a216","0x0000000000000000000000003a023304f9f74b616700cac7243597659a446206","0x0000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc"],"data":"0xb32eb3ca2435189d8367c3b253be086a722b7d5f5148187ec2f2b5d08c2e5a0b"}');
INSERT INTO events VALUES(31338,50,1,'0x3a023304f9f74b616700cac7243597659a446206',1797836617,'{"topics":["0x91cfbb9b7b772b4169e014c99039ff7ed34bc6e870c270e065bbe65fe1b4c1b6"],"data":"0x000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000000a0000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000120000000000000000000000000000000000000000000000000000000000000005f0001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000000000000000000000000000000000000000000000000000000000000008d0001030000017ed58e9735eb2a456e4d549c08a680fb5b1fad61050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000041e51520d028d9a20ef94329bd1752df471278245a4cd981152f9ffc1afc81976a0da7e3fcd195744cb25e67fa5441e29332d5c170393bf6cb9786a991eb3b48be1b00000000000000000000000000000000000000"}');
INSERT INTO events VALUES(31338,51,0,'0x3a023304f9f74b616700cac7243597659a446206',1797836617,'{"topics":["0x8ac79aac383c7fece2882692ee08eaafd255dccf724baf8b044e7b19f6f84ec1"],"data":"0x0d91b09d805702052a2a0d4583a68193755d6a45d58591f22e982aa135f50191000000000000000000000000762e2db809408329b7eab59ae73098e2199290c800000000000000000000000000000000000000000000000000000000000000010000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000006b3209c900000000000000000000000000000000000000000000000000000000000000e0000000000000000000000000000000000000000000000000000000000000018000000000000000000000000000000000000000000000000000000000000000760001050000017ed58e9735eb2a456e4d549c08a680fb5b1fad61010000be50fb6f15e02597b6a821f2e37316ac0750e546030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b10000000000000000000000000000000000000000000000000000000000000000000000000000000000a40001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b101000041d8fffc22998e639a408f2d09f3bb4dbc0f6309acb675533753e1d4a250a9274268bc86451199e4f22fcf7167d7340f248848651c422f8004ec711cf141e4d5fd1c00000000000000000000000000000000000000000000000000000000"}');
INSERT INTO events VALUES(31337,40,0,'0x3a023304f9f74b616700cac7243597659a446206',1797836617,'{"topics":["0x195bcaf5c86c75410014291983a0bc0b60a4ae2874ff863699229144c361a216","0x0000000000000000000000003a023304f9f74b616700cac7243597659a446206","0x0000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc"],"data":"0xb32eb3ca2435189d8367c3b253be086a722b7d5f5148187ec2f2b5d08c2e5a0b"}');
INSERT INTO events VALUES(31337,40,1,'0x3a023304f9f74b616700cac7243597659a446206',1797836617,'{"topics":["0x91cfbb9b7b772b4169e014c99039ff7ed34bc6e870c270e065bbe65fe1b4c1b6"],"data":"0x000000000000000000000000000000000000000000000000000000000000000100000000000000000000000000000000000000000000000000000000000000a0000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000120000000000000000000000000000000000000000000000000000000000000005f0001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000000000000000000000000000000000000000000000000000000000000008d0001030000017ed58e9735eb2a456e4d549c08a680fb5b1fad61050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000041e51520d028d9a20ef94329bd1752df471278245a4cd981152f9ffc1afc81976a0da7e3fcd195744cb25e67fa5441e29332d5c170393bf6cb9786a991eb3b48be1b00000000000000000000000000000000000000"}');
INSERT INTO events VALUES(31337,40,2,'0x3a023304f9f74b616700cac7243597659a446206',1797836617,'{"topics":["0x8ac79aac383c7fece2882692ee08eaafd255dccf724baf8b044e7b19f6f84ec1"],"data":"0x0d91b09d805702052a2a0d4583a68193755d6a45d58591f22e982aa135f50191000000000000000000000000762e2db809408329b7eab59ae73098e2199290c800000000000000000000000000000000000000000000000000000000000000010000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000006b3209c900000000000000000000000000000000000000000000000000000000000000e0000000000000000000000000000000000000000000000000000000000000018000000000000000000000000000000000000000000000000000000000000000760001050000017ed58e9735eb2a456e4d549c08a680fb5b1fad61010000be50fb6f15e02597b6a821f2e37316ac0750e546030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b10000000000000000000000000000000000000000000000000000000000000000000000000000000000a40001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b101000041d8fffc22998e639a408f2d09f3bb4dbc0f6309acb675533753e1d4a250a9274268bc86451199e4f22fcf7167d7340f248848651c422f8004ec711cf141e4d5fd1c00000000000000000000000000000000000000000000000000000000"}');
INSERT INTO events VALUES(31337,43,0,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836619,'{"topics":["0x195bcaf5c86c75410014291983a0bc0b60a4ae2874ff863699229144c361a216","0x00000000000000000000000061c2ae6b27c338d4561a3f333586d28afeb567b1","0x0000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc"],"data":"0x020d0e9fff6a3e894f51352a1e4fddb45d7948e6f7e87b300fb17141523d2c42"}');
INSERT INTO events VALUES(31338,55,0,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836620,'{"topics":["0x195bcaf5c86c75410014291983a0bc0b60a4ae2874ff863699229144c361a216","0x00000000000000000000000061c2ae6b27c338d4561a3f333586d28afeb567b1","0x0000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc"],"data":"0x020d0e9fff6a3e894f51352a1e4fddb45d7948e6f7e87b300fb17141523d2c42"}');
INSERT INTO activity VALUES(31338,49,1,'0x3a023304f9f74b616700cac7243597659a446206',1797836616,'0xb87f0aa87ae2fd009bdfec7e1cf31d73653fd59f7e0d3cabbd7a437fbf2c5c0f','received','{"token":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","counterparty":"0x0000000000000000000000000000000000000000","amount":"100000000","fee":"0"}',0);
INSERT INTO activity VALUES(31338,50,1,'0x3a023304f9f74b616700cac7243597659a446206',1797836617,'0x9d3d638d52641e6ad48e617b37c7d68f48c6a22b6e9e51099784f3291e61d1e8','keysChanged',NULL,0);
INSERT INTO activity VALUES(31338,51,0,'0x3a023304f9f74b616700cac7243597659a446206',1797836617,'0xf43efbd36cda2a0498ff80882709eaa2912efd825c31165b0ec8db4f876fc0e5','keysProposed',NULL,0);
INSERT INTO activity VALUES(31337,40,1,'0x3a023304f9f74b616700cac7243597659a446206',1797836617,'0xd6f7ef867775fcedb3d82d190d4086388ed1e0de1a3961ef8818ed7ef0f8d37f','keysChanged',NULL,0);
INSERT INTO activity VALUES(31337,40,2,'0x3a023304f9f74b616700cac7243597659a446206',1797836617,'0xd6f7ef867775fcedb3d82d190d4086388ed1e0de1a3961ef8818ed7ef0f8d37f','keysProposed',NULL,0);
INSERT INTO activity VALUES(31337,42,1,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836618,'0x02182f96a8e000129837f412208577a06cbca4be8c654f2b19339511eec635f4','received','{"token":"0x63d511d0E715D4C50dfF610Cd94Beca3B3301438","counterparty":"0x0000000000000000000000000000000000000000","amount":"1000000000","fee":"0"}',0);
INSERT INTO activity VALUES(31337,43,2,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836619,'0xa9531a7b069f9016465c43dc8395b640403a46ff6f6671de00ac1317ebcf37b1','depositForwarded','{"token":"0x63d511d0E715D4C50dfF610Cd94Beca3B3301438","counterparty":"0x61C2aE6b27c338d4561A3F333586D28AfeB567b1","amount":"1000000000","fee":"0"}',0);
INSERT INTO activity VALUES(31338,54,1,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836620,'0x8f9038efadc7e5e857ec9e382c3f68cd1bf5bcd3733a402191bfb16b126eb581','received','{"token":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","counterparty":"0x0000000000000000000000000000000000000000","amount":"999870000","fee":"0"}',0);
INSERT INTO activity VALUES(31338,55,7,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836620,'0x4ce2c5fee02b3a54c60e43e34020636e9bbd59045ff07f1666ea9ee64a971b14','marginDeposited','{"token":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","counterparty":"0xef7509801c7Bda0311af249af467A45D47F50FB9","amount":"999870000","fee":"0"}',0);
INSERT INTO activity VALUES(31338,67,9,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836625,'0xb96d69317cd9ac839b064b1d4ec6772e5d4760bc306a6a218bca8e1a967807fd','marginWithdrawn','{"token":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","counterparty":"0xef7509801c7Bda0311af249af467A45D47F50FB9","amount":"997726364","fee":"0"}',0);
INSERT INTO activity VALUES(31338,68,2,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836625,'0x94e1a5afab91de8ab228c92be64b7b358fd813ff82d1a985d2a4c529f7d36948','withdrawnAcrossBridge','{"token":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","counterparty":"0x1fD46A68021A309500Eb576cbFD185b7adb513C9","amount":"997226364","fee":"500000"}',0);
INSERT INTO notifications VALUES(1,'0xce5c3102302e1c3ef0c7ceaf590e37dad288ef31','0xb1717d6fdbada8f99a7dfd0639f9fb180a3fe2874557fc32b7e6e24e719e27b0','keysChanged',31337,1797836616,NULL,NULL);
INSERT INTO notifications VALUES(2,'0x3a023304f9f74b616700cac7243597659a446206','0x236d7d7a3276678ae3e2441a975a89cc40d055a6ea5d3f2b94526fea0c37f905','keysChanged',31338,1797836616,NULL,NULL);
INSERT INTO notifications VALUES(3,'0x3a023304f9f74b616700cac7243597659a446206','0x0d91b09d805702052a2a0d4583a68193755d6a45d58591f22e982aa135f50191','recoveryStarted',31338,1797836617,'0x0d91b09d805702052a2a0d4583a68193755d6a45d58591f22e982aa135f50191',1798441417);
INSERT INTO jobs VALUES('0x820323fc0be257b34636914bb57ade39ff7eb9861e5f4644770eff56ec89de2d',31338,1,'0x3a023304f9f74b616700cac7243597659a446206','{"id":"0x820323fc0be257b34636914bb57ade39ff7eb9861e5f4644770eff56ec89de2d","account":"0x3a023304f9f74b616700cac7243597659a446206","target":"0x3a023304f9f74b616700cac7243597659a446206","data":"0xf34e75c5000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000c0000000000000000000000000000000000000000000000000000000000000005f0001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000000000000000000000000000000000000000000000000000000000000008d0001030000017ed58e9735eb2a456e4d549c08a680fb5b1fad61050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000041e51520d028d9a20ef94329bd1752df471278245a4cd981152f9ffc1afc81976a0da7e3fcd195744cb25e67fa5441e29332d5c170393bf6cb9786a991eb3b48be1b00000000000000000000000000000000000000","salt":"0xb32eb3ca2435189d8367c3b253be086a722b7d5f5148187ec2f2b5d08c2e5a0b","evidence":{"address":"0x3a023304f9f74b616700cac7243597659a446206","topics":["0x91cfbb9b7b772b4169e014c99039ff7ed34bc6e870c270e065bbe65fe1b4c1b6"],"data":"0x0000000000000000000000000000000000000000000000000000000000000001"},"nonce":null}',265448,49,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',0,'0x9d3d638d52641e6ad48e617b37c7d68f48c6a22b6e9e51099784f3291e61d1e8',50,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x3eced8cbb8f411551cf5b2e969dfaf558987256017646091f362081605488ff4',31338,2,'0x3a023304f9f74b616700cac7243597659a446206','{"id":"0x3eced8cbb8f411551cf5b2e969dfaf558987256017646091f362081605488ff4","account":"0x3a023304f9f74b616700cac7243597659a446206","target":"0x3a023304f9f74b616700cac7243597659a446206","data":"0x1f6a1eb9000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000000790000000000000000000000000000000000000000000000000000000000000000006b28d1a10000000000000000013a023304f9f74b616700cac7243597659a44620600000000000000000000000000000000000024ee5fddd7000000000000000000000000401ea97cc011176e414c85a7c2e8bce480d5313a0000000000000000000000000000000000000000000000000000000000000000000000000000a40001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000041ab77e664e01a05cb96849d2d2dfc185fb7f05db047a8bfaa39efca62620d997e24fe42fcbfe0ba1cede23514e6b5e5c95638af46ad7ae87ef95df4b556c4673f1b00000000000000000000000000000000000000000000000000000000","salt":"0xb32eb3ca2435189d8367c3b253be086a722b7d5f5148187ec2f2b5d08c2e5a0b","evidence":{"address":"0x3a023304f9f74b616700cac7243597659a446206","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0x3eced8cbb8f411551cf5b2e969dfaf558987256017646091f362081605488ff4"},"nonce":[{"authority":"owner","actor":"0x0000000000000000000000000000000000000000","number":0},0]}',113800,49,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',0,'0x9d3d638d52641e6ad48e617b37c7d68f48c6a22b6e9e51099784f3291e61d1e8',50,NULL,'safety','');
INSERT INTO jobs VALUES('0x5f0b9a21172fd2defb33dd16181bf813d7f1e4c37bf233c88f998b01a212150d',31338,3,'0x3a023304f9f74b616700cac7243597659a446206','{"id":"0x5f0b9a21172fd2defb33dd16181bf813d7f1e4c37bf233c88f998b01a212150d","account":"0x3a023304f9f74b616700cac7243597659a446206","target":"0x3a023304f9f74b616700cac7243597659a446206","data":"0x33e33caa0000000000000000000000000000000000000000000000000000000000000080000000000000000000000000762e2db809408329b7eab59ae73098e2199290c80000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000000000012000000000000000000000000000000000000000000000000000000000000000760001050000017ed58e9735eb2a456e4d549c08a680fb5b1fad61010000be50fb6f15e02597b6a821f2e37316ac0750e546030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b10000000000000000000000000000000000000000000000000000000000000000000000000000000000a40001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b101000041d8fffc22998e639a408f2d09f3bb4dbc0f6309acb675533753e1d4a250a9274268bc86451199e4f22fcf7167d7340f248848651c422f8004ec711cf141e4d5fd1c00000000000000000000000000000000000000000000000000000000","salt":"0xb32eb3ca2435189d8367c3b253be086a722b7d5f5148187ec2f2b5d08c2e5a0b","evidence":{"address":"0x3a023304f9f74b616700cac7243597659a446206","topics":["0x8ac79aac383c7fece2882692ee08eaafd255dccf724baf8b044e7b19f6f84ec1"],"data":"0x0d91b09d805702052a2a0d4583a68193755d6a45d58591f22e982aa135f50191"},"nonce":null}',240438,50,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',1,'0xf43efbd36cda2a0498ff80882709eaa2912efd825c31165b0ec8db4f876fc0e5',51,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x54bf730c90bc0e9572ad020222162377b120fada7984b0ad6ddb1e7260dd959c',31337,4,'0x3a023304f9f74b616700cac7243597659a446206','{"id":"0x54bf730c90bc0e9572ad020222162377b120fada7984b0ad6ddb1e7260dd959c","account":"0x3a023304f9f74b616700cac7243597659a446206","target":"0x3a023304f9f74b616700cac7243597659a446206","data":"0xf34e75c5000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000c0000000000000000000000000000000000000000000000000000000000000005f0001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000000000000000000000000000000000000000000000000000000000000008d0001030000017ed58e9735eb2a456e4d549c08a680fb5b1fad61050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000041e51520d028d9a20ef94329bd1752df471278245a4cd981152f9ffc1afc81976a0da7e3fcd195744cb25e67fa5441e29332d5c170393bf6cb9786a991eb3b48be1b00000000000000000000000000000000000000","salt":"0xb32eb3ca2435189d8367c3b253be086a722b7d5f5148187ec2f2b5d08c2e5a0b","evidence":{"address":"0x3a023304f9f74b616700cac7243597659a446206","topics":["0x91cfbb9b7b772b4169e014c99039ff7ed34bc6e870c270e065bbe65fe1b4c1b6"],"data":"0x0000000000000000000000000000000000000000000000000000000000000001"},"nonce":null}',265448,39,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',0,'0xd6f7ef867775fcedb3d82d190d4086388ed1e0de1a3961ef8818ed7ef0f8d37f',40,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x59e4e4d974cea55a9b5a6de601eb64bc240eb33aab2abe81c69abeaba35992ea',31337,5,'0x3a023304f9f74b616700cac7243597659a446206','{"id":"0x59e4e4d974cea55a9b5a6de601eb64bc240eb33aab2abe81c69abeaba35992ea","account":"0x3a023304f9f74b616700cac7243597659a446206","target":"0x3a023304f9f74b616700cac7243597659a446206","data":"0x33e33caa0000000000000000000000000000000000000000000000000000000000000080000000000000000000000000762e2db809408329b7eab59ae73098e2199290c80000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000000000012000000000000000000000000000000000000000000000000000000000000000760001050000017ed58e9735eb2a456e4d549c08a680fb5b1fad61010000be50fb6f15e02597b6a821f2e37316ac0750e546030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b10000000000000000000000000000000000000000000000000000000000000000000000000000000000a40001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b101000041d8fffc22998e639a408f2d09f3bb4dbc0f6309acb675533753e1d4a250a9274268bc86451199e4f22fcf7167d7340f248848651c422f8004ec711cf141e4d5fd1c00000000000000000000000000000000000000000000000000000000","salt":"0xb32eb3ca2435189d8367c3b253be086a722b7d5f5148187ec2f2b5d08c2e5a0b","evidence":{"address":"0x3a023304f9f74b616700cac7243597659a446206","topics":["0x8ac79aac383c7fece2882692ee08eaafd255dccf724baf8b044e7b19f6f84ec1"],"data":"0x0d91b09d805702052a2a0d4583a68193755d6a45d58591f22e982aa135f50191"},"nonce":null}',228613,39,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',0,'0xd6f7ef867775fcedb3d82d190d4086388ed1e0de1a3961ef8818ed7ef0f8d37f',40,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x04d2e3fecd8980e1179a8071dfec803ae6200f61af5900b3a0b9a7351e938984',31337,6,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1','{"id":"0x04d2e3fecd8980e1179a8071dfec803ae6200f61af5900b3a0b9a7351e938984","account":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","target":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","data":"0x1f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000012000000000000000000000000000000000000000000000000000000000000000b903f1536dd76034a86eef5f7e6c072185a8b5c2c1190000000000000000000000006b28d1a300000000000000000161c2ae6b27c338d4561a3f333586d28afeb567b10000000000000000000000000000000000006426ad36fa000000000000000000000000000000000000000000000000000000003b9aca00000000000000000000000000000000000000000000000000000000000002616000000000000000000000000000000000000000000000000000000000000003e80000000000000000000000000000000000000000000000000000000000000000000000000000a400010400010179e443248ee4b5c36995607b1b83bd466fcfc4f0040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500005e73ddc36d68cec9c934335a6c16b637e1bbf9b3070000103e955c2bbf4d1ddef9e762e26af58fa853214001000041593fbe9a0ae0a90bb6e0d0c5d36705a46e70d8d761d0475f0f0a81563b5e2e67715c3a5da5bdbafbcccb60117fdfd2d1cad8db689b289287d03b1216f2bacd5f1b00000000000000000000000000000000000000000000000000000000","salt":"0x020d0e9fff6a3e894f51352a1e4fddb45d7948e6f7e87b300fb17141523d2c42","evidence":{"address":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0x04d2e3fecd8980e1179a8071dfec803ae6200f61af5900b3a0b9a7351e938984"},"nonce":[{"authority":"operations","actor":"0xf1536dd76034a86eef5f7e6c072185a8b5c2c119","number":0},0]}',376823,42,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',1,'0xa9531a7b069f9016465c43dc8395b640403a46ff6f6671de00ac1317ebcf37b1',43,NULL,'sponsored','');
INSERT INTO jobs VALUES('0xd806798917800259ec60c94d9e038c931cde4bcb619ff6facb0113cd9d3740ae',31338,7,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1','{"id":"0xd806798917800259ec60c94d9e038c931cde4bcb619ff6facb0113cd9d3740ae","account":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","target":"0xf99297ae13417c3d49ff73c5ccead682fc8c1a20","data":"0x57ecfd28000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000001e00000000000000000000000000000000000000000000000000000000000000178000000010000000000000006cf4c45f8cd303bcc188be66fe65f057a1cb704a29374e529c1bb6936daa850d300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f30000000000000000000000000000000000000000000000000000000000000000000003e8000003e80000000100000000000000000000000063d511d0e715d4c50dff610cd94beca3b330143800000000000000000000000061c2ae6b27c338d4561a3f333586d28afeb567b1000000000000000000000000000000000000000000000000000000003b9aca0000000000000000000000000061c2ae6b27c338d4561a3f333586d28afeb567b10000000000000000000000000000000000000000000000000000000000026160000000000000000000000000000000000000000000000000000000000001fbd00000000000000000000000000000000000000000000000000000000000001c550000000000000000000000000000000000000000000000000000000000000000000000000000008253c1192a34667bbb28a12c06fc903ab95acba47881acc7549a6d70f43dde89931c54b7efc759177fb3126d07a836ac983ee1e01098b7f92083dd3b8b242815bf1ce9499047770542be1ea38b957a5a46be29cd78dcb350d47a0bbb679d261b937c1cd7555e7f658bc101cf5bd4d3b2910b90050ee06a5940bda552ebff335edee51c000000000000000000000000000000000000000000000000000000000000","salt":null,"evidence":{"address":"0xf99297ae13417c3d49ff73c5ccead682fc8c1a20","topics":["0xff48c13eda96b1cceacc6b9edeedc9e9db9d6226afbc30146b720c19d3addb1c","0xffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff","0xcf4c45f8cd303bcc188be66fe65f057a1cb704a29374e529c1bb6936daa850d3"],"data":"0x"},"nonce":null}',256367,53,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',2,'0x8f9038efadc7e5e857ec9e382c3f68cd1bf5bcd3733a402191bfb16b126eb581',54,NULL,'sponsored','');
INSERT INTO jobs VALUES('0xf17d4f0aa87934b1fbaac24e9dd7d17b4181dda76daa3c4470b4d8b702f1f999',31338,8,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1','{"id":"0xf17d4f0aa87934b1fbaac24e9dd7d17b4181dda76daa3c4470b4d8b702f1f999","account":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","target":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","data":"0x1f6a1eb9000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000000790000000000000000000000000000000000000000000000000000000000000000006b28d1a400000000000000000161c2ae6b27c338d4561a3f333586d28afeb567b10000000000000000000000000000000000002419bd1776000000000000000000000000000000000000000000000000000000003b98ce3000000000000000000000000000000000000000000000000000000000000000000000000000019a00010400010179e443248ee4b5c36995607b1b83bd466fcfc4f0040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500005e73ddc36d68cec9c934335a6c16b637e1bbf9b3070000103e955c2bbf4d1ddef9e762e26af58fa853214000000137cfd1d35d60524e4e144b0467851f43d16b086f33cba5dd8bbdbb963082dd32d9e662b54b90f2d5f5f45d3609fb12b7b928904f4ce1de38a062e998fcdca759b3ed0418ae57469df9447195cb999e0a2366bbcca3de178949c3659825f474965d5aed047c0732332cbd29a5cb757b7c47184a58dab5f68bb26626d657a536339f0017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000017b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a2238583150437168354e4c483771734a4f6e6466526530474233616474716a7845634c545974774c782d5a6b222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3433383031222c2263726f73734f726967696e223a66616c73657d000000000000","salt":"0x020d0e9fff6a3e894f51352a1e4fddb45d7948e6f7e87b300fb17141523d2c42","evidence":{"address":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0xf17d4f0aa87934b1fbaac24e9dd7d17b4181dda76daa3c4470b4d8b702f1f999"},"nonce":[{"authority":"owner","actor":"0x0000000000000000000000000000000000000000","number":0},0]}',616138,54,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',3,'0x4ce2c5fee02b3a54c60e43e34020636e9bbd59045ff07f1666ea9ee64a971b14',55,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x41cf5b0d677ee5f4b8d289810dada4ca5adf82d7160b4dfc900b62d6c4981dc5',31338,9,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1','{"id":"0x41cf5b0d677ee5f4b8d289810dada4ca5adf82d7160b4dfc900b62d6c4981dc5","account":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","target":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","data":"0x1f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000014000000000000000000000000000000000000000000000000000000000000000d90000000000000000000000000000000000000000000000000000000000000100006b28d1a40000000000031ca70161c2ae6b27c338d4561a3f333586d28afeb567b1000000000000000000000000000000000000842887b70800000000000000000000000000000000000000000000000000000000000000640000000000000000000000000000000000000000000000000de0b6b3a764000000000000000000000000000000000000000000000000006e8ebef84c3f9e2100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000019a00010400010179e443248ee4b5c36995607b1b83bd466fcfc4f0040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500005e73ddc36d68cec9c934335a6c16b637e1bbf9b3070000103e955c2bbf4d1ddef9e762e26af58fa853214000000137cfd1d35d60524e4e144b0467851f43d16b086f33cba5dd8bbdbb963082dd32d9e662b54b90f2d5f5f45d3609fb12b7b928904f4ce1de38a062e998fcdca759b3f669e2ee0c3c7c4a2f960cd91df3e66be2c43c11d3a7d6a0191c683b49e8f7d241a9022f23717a1131e7dc543959c09b7ca397a585901e3e85c51a24661b830e0017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000027b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a22516339624457642d35665334306f6d424461326b796c726667746357433033386b41746931735359486355222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3433383031222c2263726f73734f726967696e223a66616c73657d000000000000","salt":"0x020d0e9fff6a3e894f51352a1e4fddb45d7948e6f7e87b300fb17141523d2c42","evidence":{"address":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0x41cf5b0d677ee5f4b8d289810dada4ca5adf82d7160b4dfc900b62d6c4981dc5"},"nonce":[{"authority":"owner","actor":"0x0000000000000000000000000000000000000000","number":0},1]}',463081,55,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',4,'0x3fc361c9cc977d18491ebdbefaff2c6be44b751bd1c490ac58b45fc803e413e8',56,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x6353cfa8c7245a8318a585f1e61962fb2d9ea4d4febff15caac52d5b54a40fc4',31338,10,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1','{"id":"0x6353cfa8c7245a8318a585f1e61962fb2d9ea4d4febff15caac52d5b54a40fc4","account":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","target":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","data":"0x564a5b44","salt":null,"evidence":{"address":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","topics":["0xb2252e9a30693f6a14f56387c4dd47b0fb4f507f71fa65d27d9d378b95c13d90"],"data":"0x"},"nonce":null}',289532,59,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',5,'0x2f8e7ac49741d980b34c79033cd76f488e2cdfd94f58e96beaf7c0546caed3ed',60,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x5e36b020f8ee6da7bdb498e094de316bd8d7beff364b40b1b40ffa59acb7b87b',31338,11,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1','{"id":"0x5e36b020f8ee6da7bdb498e094de316bd8d7beff364b40b1b40ffa59acb7b87b","account":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","target":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","data":"0x1f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000010000000000000000000000000000000000000000000000000000000000000000990000000000000000000000000000000000000000000000000000000000000200006b28d1a600000000000f8f250161c2ae6b27c338d4561a3f333586d28afeb567b100000000000000000000000000000000000044fe8561240000000000000000000000000000000000000000000000000000000000000064000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000019a00010400010179e443248ee4b5c36995607b1b83bd466fcfc4f0040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500005e73ddc36d68cec9c934335a6c16b637e1bbf9b3070000103e955c2bbf4d1ddef9e762e26af58fa853214000000137cfd1d35d60524e4e144b0467851f43d16b086f33cba5dd8bbdbb963082dd32d9e662b54b90f2d5f5f45d3609fb12b7b928904f4ce1de38a062e998fcdca759b3131d72ab843c94f6fb1dbd889c3b8457eb5736255e6cb9427aa2e742480688953eb49782689b69c864719458f5abbad34387d1f57316710ccf557d9a28a5e4100017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000037b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a22586a617749506a7562616539744a6a676c4e347861396a58767638325330437874415f3657617933754873222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3433383031222c2263726f73734f726967696e223a66616c73657d000000000000","salt":"0x020d0e9fff6a3e894f51352a1e4fddb45d7948e6f7e87b300fb17141523d2c42","evidence":{"address":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0x5e36b020f8ee6da7bdb498e094de316bd8d7beff364b40b1b40ffa59acb7b87b"},"nonce":[{"authority":"owner","actor":"0x0000000000000000000000000000000000000000","number":0},2]}',352921,61,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',6,'0xdf6d24643e248c94ef4b0ae18e8d995e053c9d4328d159eb558ddc0612e4db51',62,NULL,'safety','');
INSERT INTO jobs VALUES('0xf2c9bd456a47def52108d1d9b286cf76fbbcd229a8e494bfb90a26145956116e',31338,12,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1','{"id":"0xf2c9bd456a47def52108d1d9b286cf76fbbcd229a8e494bfb90a26145956116e","account":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","target":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","data":"0x564a5b44","salt":null,"evidence":{"address":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","topics":["0xb2252e9a30693f6a14f56387c4dd47b0fb4f507f71fa65d27d9d378b95c13d90"],"data":"0x"},"nonce":null}',246282,65,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',7,'0x75456727cc88bd31be4cd8666feaa27abe494f5bc9a42f312f6f2ba7280539a5',66,NULL,'sponsored','');
INSERT INTO jobs VALUES('0x679b9ee6b8d34b47ad6ab893998e9286918be577065007fb9ab0bd33186402e6',31338,13,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1','{"id":"0x679b9ee6b8d34b47ad6ab893998e9286918be577065007fb9ab0bd33186402e6","account":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","target":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","data":"0x1f6a1eb9000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000000790000000000000000000000000000000000000000000000000000000000000300006b28d1a900000000000000000161c2ae6b27c338d4561a3f333586d28afeb567b1000000000000000000000000000000000000240cea7534ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff00000000000000000000000000000000000000000000000000000000000000000000000000019a00010400010179e443248ee4b5c36995607b1b83bd466fcfc4f0040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500005e73ddc36d68cec9c934335a6c16b637e1bbf9b3070000103e955c2bbf4d1ddef9e762e26af58fa853214000000137cfd1d35d60524e4e144b0467851f43d16b086f33cba5dd8bbdbb963082dd32d9e662b54b90f2d5f5f45d3609fb12b7b928904f4ce1de38a062e998fcdca759b35bd51da18184a4f24e2f946bd476881b2fc1887283bdd3a77ddf861b1569e4f75d7e07baf674c5fb1f4cc83e04d930955e351efcbe82cc28a6f760edbd1747e20017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000047b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a225a35756535726a5453306574617269546d5936536870474c35586347554166376d7243394d78686b417559222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3433383031222c2263726f73734f726967696e223a66616c73657d000000000000","salt":"0x020d0e9fff6a3e894f51352a1e4fddb45d7948e6f7e87b300fb17141523d2c42","evidence":{"address":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0x679b9ee6b8d34b47ad6ab893998e9286918be577065007fb9ab0bd33186402e6"},"nonce":[{"authority":"owner","actor":"0x0000000000000000000000000000000000000000","number":0},3]}',441826,66,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',8,'0xb96d69317cd9ac839b064b1d4ec6772e5d4760bc306a6a218bca8e1a967807fd',67,NULL,'sponsored','');
INSERT INTO jobs VALUES('0xbd565e4bd3e4eba9f558e150689629908b7cb5e3218c47bbdb7d89adbe23edac',31338,14,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1','{"id":"0xbd565e4bd3e4eba9f558e150689629908b7cb5e3218c47bbdb7d89adbe23edac","account":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","target":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","data":"0x1f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000016000000000000000000000000000000000000000000000000000000000000000f90000000000000000000000000000000000000000000000000000000000000400006b28d1a9000000000007a1200161c2ae6b27c338d4561a3f333586d28afeb567b1000000000000000000000000000000000000a4166f2d9f00000000000000000000000000000000000000000000000000000000000000000000000000000000000000001fd46a68021a309500eb576cbfd185b7adb513c9000000000000000000000000000000000000000000000000000000003b78189c0000000000000000000000000000000000000000000000000000000000025fb000000000000000000000000000000000000000000000000000000000000003e800000000000000000000000000000000000000000000000000000000000000000000000000019a00010400010179e443248ee4b5c36995607b1b83bd466fcfc4f0040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500005e73ddc36d68cec9c934335a6c16b637e1bbf9b3070000103e955c2bbf4d1ddef9e762e26af58fa853214000000137cfd1d35d60524e4e144b0467851f43d16b086f33cba5dd8bbdbb963082dd32d9e662b54b90f2d5f5f45d3609fb12b7b928904f4ce1de38a062e998fcdca759b38d3cd81f555654739d89730b5597958f302f28998d31a164ffbf043da9a0673877c734b31a745cb3dc54e2b1c127f3c68e3e200f90b58af0c40b83681b0f62e50017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000057b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a2276565a655339506b36366e31574f4651614a59706b49743874654d686a4565373233324a7262346a376177222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3433383031222c2263726f73734f726967696e223a66616c73657d000000000000","salt":"0x020d0e9fff6a3e894f51352a1e4fddb45d7948e6f7e87b300fb17141523d2c42","evidence":{"address":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","topics":["0x1277662f4b42b8a4069e99fb5e41ce8919d3c621156090ac08fb11adbcec66f9"],"data":"0xbd565e4bd3e4eba9f558e150689629908b7cb5e3218c47bbdb7d89adbe23edac"},"nonce":[{"authority":"owner","actor":"0x0000000000000000000000000000000000000000","number":0},4]}',321718,67,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',9,'0x94e1a5afab91de8ab228c92be64b7b358fd813ff82d1a985d2a4c529f7d36948',68,NULL,'sponsored','');
INSERT INTO jobs VALUES('0xb0aa3e8095c96dd64b7d006e2835d3cb5192079516fbc45729e5a22e693e5ec8',31337,15,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1','{"id":"0xb0aa3e8095c96dd64b7d006e2835d3cb5192079516fbc45729e5a22e693e5ec8","account":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","target":"0xf99297ae13417c3d49ff73c5ccead682fc8c1a20","data":"0x57ecfd28000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000001e00000000000000000000000000000000000000000000000000000000000000178000000010000000600000000d4bc6cab03b75c501586b93d39ab7ce73b0acadfd970058cae804423644ffc1d00000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f30000000000000000000000000000000000000000000000000000000000000000000003e8000003e800000001000000000000000000000000e08761fd3eb1d9be11bf43879ca3963dc502fd2e0000000000000000000000001fd46a68021a309500eb576cbfd185b7adb513c9000000000000000000000000000000000000000000000000000000003b70777c00000000000000000000000061c2ae6b27c338d4561a3f333586d28afeb567b10000000000000000000000000000000000000000000000000000000000025fb0000000000000000000000000000000000000000000000000000000000001fa680000000000000000000000000000000000000000000000000000000000001c4c00000000000000000000000000000000000000000000000000000000000000000000000000000082eb289ba8441b5c2b67d759cc198efffcaa9df9dd2dfa8143156b3e4022ad14b05d3e1f19d418a9268149561a1c425e351149f836afbd1291fd8eb8e9ef6c690f1b5e14f52e0f9863f4ffd1da32843397acb8b38c4a3a29ab46056ec210771bf43758a7b23d5bb121400694453f283d6432798143e9d731bfb52acef60523ac014c1c000000000000000000000000000000000000000000000000000000000000","salt":null,"evidence":{"address":"0xf99297ae13417c3d49ff73c5ccead682fc8c1a20","topics":["0xff48c13eda96b1cceacc6b9edeedc9e9db9d6226afbc30146b720c19d3addb1c","0xffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff","0xd4bc6cab03b75c501586b93d39ab7ce73b0acadfd970058cae804423644ffc1d"],"data":"0x"},"nonce":null}',277710,44,'executed',1,'0x1b809741f7a835e539ab513050a1a36836f5e463',2,'0xcca7cb1d628461d95fa89382482c4f562ccc597b7f1e846bf50014b294c63d5d',45,NULL,'sponsored','');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',0,0,'0x02f90573827a6a80843b9aca00843be61752830745fb94c6e1af21c65f1e27732db728677698349e7187f380b905043a276523000000000000000000000000000000000000000000000000000000000000002000000000000000000000000000000000000000000000000000000000000004be8a23d9e2131c8c1735e9a2ff128701635438fba0040ce800000224cc5ea3360000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dcb32eb3ca2435189d8367c3b253be086a722b7d5f5148187ec2f2b5d08c2e5a0b00000000000000000000000000000000000000000000000000000000000000600000000000000000000000000000000000000000000000000000000000000184f34e75c5000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000c0000000000000000000000000000000000000000000000000000000000000005f0001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000000000000000000000000000000000000000000000000000000000000008d0001030000017ed58e9735eb2a456e4d549c08a680fb5b1fad61050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000041e51520d028d9a20ef94329bd1752df471278245a4cd981152f9ffc1afc81976a0da7e3fcd195744cb25e67fa5441e29332d5c170393bf6cb9786a991eb3b48be1b00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000008a23d9e2131c8c1735e9a2ff128701635438fba001bc8800000264cc5ea3360000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dcb32eb3ca2435189d8367c3b253be086a722b7d5f5148187ec2f2b5d08c2e5a0b000000000000000000000000000000000000000000000000000000000000006000000000000000000000000000000000000000000000000000000000000001c41f6a1eb9000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000000790000000000000000000000000000000000000000000000000000000000000000006b28d1a10000000000000000013a023304f9f74b616700cac7243597659a44620600000000000000000000000000000000000024ee5fddd7000000000000000000000000401ea97cc011176e414c85a7c2e8bce480d5313a0000000000000000000000000000000000000000000000000000000000000000000000000000a40001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000041ab77e664e01a05cb96849d2d2dfc185fb7f05db047a8bfaa39efca62620d997e24fe42fcbfe0ba1cede23514e6b5e5c95638af46ad7ae87ef95df4b556c4673f1b00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000c080a09befa06fc68627ddaaad648d9f09fe2f23b47c8f9e5e57666f5ff84fdc051ae9a008c9dabb669750d1b20f7b4094b67512b2edf61c1d601025944a156727c2001b',50,'0x7a82809d3e2cdfc2f64085a909a6ed55b4cc7191c2fe8eda8a887a0569eabf0b');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',1,0,'0x02f90273827a6a01843b9aca00843bdcb95283048ba6943a023304f9f74b616700cac7243597659a44620680b9020433e33caa0000000000000000000000000000000000000000000000000000000000000080000000000000000000000000762e2db809408329b7eab59ae73098e2199290c80000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000000000012000000000000000000000000000000000000000000000000000000000000000760001050000017ed58e9735eb2a456e4d549c08a680fb5b1fad61010000be50fb6f15e02597b6a821f2e37316ac0750e546030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b10000000000000000000000000000000000000000000000000000000000000000000000000000000000a40001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b101000041d8fffc22998e639a408f2d09f3bb4dbc0f6309acb675533753e1d4a250a9274268bc86451199e4f22fcf7167d7340f248848651c422f8004ec711cf141e4d5fd1c00000000000000000000000000000000000000000000000000000000c080a003390261382028ec6842abb392a9f0c47e68c812d67f870bcfd7b4e429a1a66fa016f39370ddbf817c654244262d4ff48f64b2afbe26efb750bc70d31e7efb57ca',51,'0xc5bf981a175acc7eb0323f0f39ffed0a20aa711d00bdbb802a3a6f99c4e4ae8d');
INSERT INTO transactions VALUES(31337,'0x1b809741f7a835e539ab513050a1a36836f5e463',0,0,'0x02f905b3827a6980843b9aca00843ca2cd988309179694c6e1af21c65f1e27732db728677698349e7187f380b905443a276523000000000000000000000000000000000000000000000000000000000000002000000000000000000000000000000000000000000000000000000000000004fe8a23d9e2131c8c1735e9a2ff128701635438fba0040ce800000224cc5ea3360000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dcb32eb3ca2435189d8367c3b253be086a722b7d5f5148187ec2f2b5d08c2e5a0b00000000000000000000000000000000000000000000000000000000000000600000000000000000000000000000000000000000000000000000000000000184f34e75c5000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000c0000000000000000000000000000000000000000000000000000000000000005f0001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000000000000000000000000000000000000000000000000000000000000008d0001030000017ed58e9735eb2a456e4d549c08a680fb5b1fad61050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000041e51520d028d9a20ef94329bd1752df471278245a4cd981152f9ffc1afc81976a0da7e3fcd195744cb25e67fa5441e29332d5c170393bf6cb9786a991eb3b48be1b00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000008a23d9e2131c8c1735e9a2ff128701635438fba0037d05000002a4cc5ea3360000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dcb32eb3ca2435189d8367c3b253be086a722b7d5f5148187ec2f2b5d08c2e5a0b0000000000000000000000000000000000000000000000000000000000000060000000000000000000000000000000000000000000000000000000000000020433e33caa0000000000000000000000000000000000000000000000000000000000000080000000000000000000000000762e2db809408329b7eab59ae73098e2199290c80000000000000000000000000000000000000000000000000000000000000001000000000000000000000000000000000000000000000000000000000000012000000000000000000000000000000000000000000000000000000000000000760001050000017ed58e9735eb2a456e4d549c08a680fb5b1fad61010000be50fb6f15e02597b6a821f2e37316ac0750e546030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b10000000000000000000000000000000000000000000000000000000000000000000000000000000000a40001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b101000041d8fffc22998e639a408f2d09f3bb4dbc0f6309acb675533753e1d4a250a9274268bc86451199e4f22fcf7167d7340f248848651c422f8004ec711cf141e4d5fd1c00000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000c001a07fd36c4f3a31eed1c9937b1f4a2e7770a8623c4c35c8410464c02a90b4ed10d7a0506ec6d3f5dc07f90b63a172df1d1688557da9c67a6a3062a3d05eeb23bec5b2',40,'0x4d6f5595f622cb8c44e062c54fdc4ddc8e8edb7962f43c6c4d569a0efa8fd416');
INSERT INTO transactions VALUES(31337,'0x1b809741f7a835e539ab513050a1a36836f5e463',1,0,'0x02f90313827a6901843b9aca00843c4c4d7e8306c1dc948a23d9e2131c8c1735e9a2ff128701635438fba080b902a4cc5ea3360000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc020d0e9fff6a3e894f51352a1e4fddb45d7948e6f7e87b300fb17141523d2c42000000000000000000000000000000000000000000000000000000000000006000000000000000000000000000000000000000000000000000000000000002041f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000012000000000000000000000000000000000000000000000000000000000000000b903f1536dd76034a86eef5f7e6c072185a8b5c2c1190000000000000000000000006b28d1a300000000000000000161c2ae6b27c338d4561a3f333586d28afeb567b10000000000000000000000000000000000006426ad36fa000000000000000000000000000000000000000000000000000000003b9aca00000000000000000000000000000000000000000000000000000000000002616000000000000000000000000000000000000000000000000000000000000003e80000000000000000000000000000000000000000000000000000000000000000000000000000a400010400010179e443248ee4b5c36995607b1b83bd466fcfc4f0040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500005e73ddc36d68cec9c934335a6c16b637e1bbf9b3070000103e955c2bbf4d1ddef9e762e26af58fa853214001000041593fbe9a0ae0a90bb6e0d0c5d36705a46e70d8d761d0475f0f0a81563b5e2e67715c3a5da5bdbafbcccb60117fdfd2d1cad8db689b289287d03b1216f2bacd5f1b0000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000c080a01af6c3d7a10b5c8aeee338df68a4443dd0f6261d2b7df63d629808e9fdc1419ba037ab6f773b2c95f2bae18209652b53f699313c609146a073b9c3919d31733dc7',43,'0xafaa3387d980e4532490124192e8db4d86eefd79cf365f24fd37b0c24a664491');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',2,0,'0x02f90313827a6a02843b9aca00843bc721f28304e3dc94f99297ae13417c3d49ff73c5ccead682fc8c1a2080b902a457ecfd28000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000001e00000000000000000000000000000000000000000000000000000000000000178000000010000000000000006cf4c45f8cd303bcc188be66fe65f057a1cb704a29374e529c1bb6936daa850d300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f30000000000000000000000000000000000000000000000000000000000000000000003e8000003e80000000100000000000000000000000063d511d0e715d4c50dff610cd94beca3b330143800000000000000000000000061c2ae6b27c338d4561a3f333586d28afeb567b1000000000000000000000000000000000000000000000000000000003b9aca0000000000000000000000000061c2ae6b27c338d4561a3f333586d28afeb567b10000000000000000000000000000000000000000000000000000000000026160000000000000000000000000000000000000000000000000000000000001fbd00000000000000000000000000000000000000000000000000000000000001c550000000000000000000000000000000000000000000000000000000000000000000000000000008253c1192a34667bbb28a12c06fc903ab95acba47881acc7549a6d70f43dde89931c54b7efc759177fb3126d07a836ac983ee1e01098b7f92083dd3b8b242815bf1ce9499047770542be1ea38b957a5a46be29cd78dcb350d47a0bbb679d261b937c1cd7555e7f658bc101cf5bd4d3b2910b90050ee06a5940bda552ebff335edee51c000000000000000000000000000000000000000000000000000000000000c001a04024c1ffd516a0825ee4287ab62d00494f3f8082913d32468050607508d0e288a075a352765498610de06f90fa6bcd0caf935858690d9b610884d2972d66f658ca',54,'0x30495047ff7e603c114db9e47e3ce4b72d974f6c01634a6399488995c14c3f9e');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',3,0,'0x02f903b3827a6a03843b9aca00843bc1a196830a9085948a23d9e2131c8c1735e9a2ff128701635438fba080b90344cc5ea3360000000000000000000000000418abe562865a35ab9b3b467086625d788ab6dc020d0e9fff6a3e894f51352a1e4fddb45d7948e6f7e87b300fb17141523d2c42000000000000000000000000000000000000000000000000000000000000006000000000000000000000000000000000000000000000000000000000000002a41f6a1eb9000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000000790000000000000000000000000000000000000000000000000000000000000000006b28d1a400000000000000000161c2ae6b27c338d4561a3f333586d28afeb567b10000000000000000000000000000000000002419bd1776000000000000000000000000000000000000000000000000000000003b98ce3000000000000000000000000000000000000000000000000000000000000000000000000000019a00010400010179e443248ee4b5c36995607b1b83bd466fcfc4f0040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500005e73ddc36d68cec9c934335a6c16b637e1bbf9b3070000103e955c2bbf4d1ddef9e762e26af58fa853214000000137cfd1d35d60524e4e144b0467851f43d16b086f33cba5dd8bbdbb963082dd32d9e662b54b90f2d5f5f45d3609fb12b7b928904f4ce1de38a062e998fcdca759b3ed0418ae57469df9447195cb999e0a2366bbcca3de178949c3659825f474965d5aed047c0732332cbd29a5cb757b7c47184a58dab5f68bb26626d657a536339f0017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000017b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a2238583150437168354e4c483771734a4f6e6466526530474233616474716a7845634c545974774c782d5a6b222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3433383031222c2263726f73734f726967696e223a66616c73657d00000000000000000000000000000000000000000000000000000000000000000000c001a0efd3efe47fbba5b7bbe932b15a70d7696a6691d0634f66fc2bc603f7a0cf3040a031c2cd806711d32eb37d10dce253dc571a213025d1ead48dfa194ab63cea2f0c',55,'0x3c885bc8ba5bfecd661f9a54b06e39a56dc1b5a4ad3df00d381450329567bbf7');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',4,0,'0x02f90373827a6a04843b9aca00843bbcd5a8830827279461c2ae6b27c338d4561a3f333586d28afeb567b180b903041f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000014000000000000000000000000000000000000000000000000000000000000000d90000000000000000000000000000000000000000000000000000000000000100006b28d1a40000000000031ca70161c2ae6b27c338d4561a3f333586d28afeb567b1000000000000000000000000000000000000842887b70800000000000000000000000000000000000000000000000000000000000000640000000000000000000000000000000000000000000000000de0b6b3a764000000000000000000000000000000000000000000000000006e8ebef84c3f9e2100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000019a00010400010179e443248ee4b5c36995607b1b83bd466fcfc4f0040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500005e73ddc36d68cec9c934335a6c16b637e1bbf9b3070000103e955c2bbf4d1ddef9e762e26af58fa853214000000137cfd1d35d60524e4e144b0467851f43d16b086f33cba5dd8bbdbb963082dd32d9e662b54b90f2d5f5f45d3609fb12b7b928904f4ce1de38a062e998fcdca759b3f669e2ee0c3c7c4a2f960cd91df3e66be2c43c11d3a7d6a0191c683b49e8f7d241a9022f23717a1131e7dc543959c09b7ca397a585901e3e85c51a24661b830e0017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000027b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a22516339624457642d35665334306f6d424461326b796c726667746357433033386b41746931735359486355222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3433383031222c2263726f73734f726967696e223a66616c73657d000000000000c001a05fbefa935e50e4a0599b112b0f7366317e7aaea565e376b706752341421b2cf0a0022a80c89da909d63ed4a381fd59341d2bae8692e41b0316400c0cbbbaba8aca',56,'0xdd1317c7e7581eb2126bfc702f663c37871acb05faf10186e23d344c3e4143f4');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',5,0,'0x02f871827a6a05843b9aca00843baeed668304fe779461c2ae6b27c338d4561a3f333586d28afeb567b18084564a5b44c080a0b2585ac90b02d2d93e6dcf6f248c90eb63c2f4bdf94f79fd00d841b24a3ba30aa02f006719407070dcdb40629ea5dc1edb348c941149df79271eb936ed2f64d173',60,'0x65c6e38017254423451f430ec69bd926edae20f70f3d641432ef59b818116f85');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',6,0,'0x02f90333827a6a06843b9aca00843baa44f2830668029461c2ae6b27c338d4561a3f333586d28afeb567b180b902c41f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000010000000000000000000000000000000000000000000000000000000000000000990000000000000000000000000000000000000000000000000000000000000200006b28d1a600000000000f8f250161c2ae6b27c338d4561a3f333586d28afeb567b100000000000000000000000000000000000044fe8561240000000000000000000000000000000000000000000000000000000000000064000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000019a00010400010179e443248ee4b5c36995607b1b83bd466fcfc4f0040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500005e73ddc36d68cec9c934335a6c16b637e1bbf9b3070000103e955c2bbf4d1ddef9e762e26af58fa853214000000137cfd1d35d60524e4e144b0467851f43d16b086f33cba5dd8bbdbb963082dd32d9e662b54b90f2d5f5f45d3609fb12b7b928904f4ce1de38a062e998fcdca759b3131d72ab843c94f6fb1dbd889c3b8457eb5736255e6cb9427aa2e742480688953eb49782689b69c864719458f5abbad34387d1f57316710ccf557d9a28a5e4100017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000037b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a22586a617749506a7562616539744a6a676c4e347861396a58767638325330437874415f3657617933754873222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3433383031222c2263726f73734f726967696e223a66616c73657d000000000000c001a0a095e28a407bb2f45e2026093246a02c96936676ea9647eda6ebfb4c4542ea5da027f948cb2fc8f802443721de35a3ec898ee8ec73b0d5fd3b8c22917aee75ccd4',62,'0x75b6ea14a2e2f60fa98bce21fad48298901bb28f50bca9b15b29d89a65985a65');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',7,0,'0x02f871827a6a07843b9aca00843ba3e7c4830452d79461c2ae6b27c338d4561a3f333586d28afeb567b18084564a5b44c001a01f2664f8f51e937fbb70a5b0ba670c6189f4a0d69e3b253af5b2b720ed1bbd1ca0662b719eaef2310aaba39d5c441ec85864f82e9f6ce7e1bc6160685634b77594',66,'0x90a133a190f041a7366b72574a7ac96007cc059c8abc0c9bf7a471da33730277');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',8,0,'0x02f90313827a6a08843b9aca00843ba2c6908307c3cf9461c2ae6b27c338d4561a3f333586d28afeb567b180b902a41f6a1eb9000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000e000000000000000000000000000000000000000000000000000000000000000790000000000000000000000000000000000000000000000000000000000000300006b28d1a900000000000000000161c2ae6b27c338d4561a3f333586d28afeb567b1000000000000000000000000000000000000240cea7534ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff00000000000000000000000000000000000000000000000000000000000000000000000000019a00010400010179e443248ee4b5c36995607b1b83bd466fcfc4f0040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500005e73ddc36d68cec9c934335a6c16b637e1bbf9b3070000103e955c2bbf4d1ddef9e762e26af58fa853214000000137cfd1d35d60524e4e144b0467851f43d16b086f33cba5dd8bbdbb963082dd32d9e662b54b90f2d5f5f45d3609fb12b7b928904f4ce1de38a062e998fcdca759b35bd51da18184a4f24e2f946bd476881b2fc1887283bdd3a77ddf861b1569e4f75d7e07baf674c5fb1f4cc83e04d930955e351efcbe82cc28a6f760edbd1747e20017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000047b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a225a35756535726a5453306574617269546d5936536870474c35586347554166376d7243394d78686b417559222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3433383031222c2263726f73734f726967696e223a66616c73657d000000000000c080a0618d35602165408d3f3625326c59d3e49f542c9078bbfb2ea31aeadf0c842309a03d7935f2aff6910d81116e5188112f43538a0c297641c8b78de03d923cb72f85',67,'0xfce4adcb7bfde7b9c1704a16a72896298393085a777d07d9e334efc34d6cb1bd');
INSERT INTO transactions VALUES(31338,'0x1b809741f7a835e539ab513050a1a36836f5e463',9,0,'0x02f90393827a6a09843b9aca00843ba1c9588305fb309461c2ae6b27c338d4561a3f333586d28afeb567b180b903241f6a1eb90000000000000000000000000000000000000000000000000000000000000040000000000000000000000000000000000000000000000000000000000000016000000000000000000000000000000000000000000000000000000000000000f90000000000000000000000000000000000000000000000000000000000000400006b28d1a9000000000007a1200161c2ae6b27c338d4561a3f333586d28afeb567b1000000000000000000000000000000000000a4166f2d9f00000000000000000000000000000000000000000000000000000000000000000000000000000000000000001fd46a68021a309500eb576cbfd185b7adb513c9000000000000000000000000000000000000000000000000000000003b78189c0000000000000000000000000000000000000000000000000000000000025fb000000000000000000000000000000000000000000000000000000000000003e800000000000000000000000000000000000000000000000000000000000000000000000000019a00010400010179e443248ee4b5c36995607b1b83bd466fcfc4f0040000f1536dd76034a86eef5f7e6c072185a8b5c2c1190500005e73ddc36d68cec9c934335a6c16b637e1bbf9b3070000103e955c2bbf4d1ddef9e762e26af58fa853214000000137cfd1d35d60524e4e144b0467851f43d16b086f33cba5dd8bbdbb963082dd32d9e662b54b90f2d5f5f45d3609fb12b7b928904f4ce1de38a062e998fcdca759b38d3cd81f555654739d89730b5597958f302f28998d31a164ffbf043da9a0673877c734b31a745cb3dc54e2b1c127f3c68e3e200f90b58af0c40b83681b0f62e50017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000057b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a2276565a655339506b36366e31574f4651614a59706b49743874654d686a4565373233324a7262346a376177222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3433383031222c2263726f73734f726967696e223a66616c73657d000000000000c001a0aeb5d230255a199d4a5ecd4516d60c4086ff93b7c6aa94a83f695542fcd2666da05021c1f979a7b585f4c3f738a80926c9c695d20f521d7d24dbce72e429e5fefa',68,'0x7472ac4206e4a44b336a6b464a30b6a468dfdf23a571c3274e787129f3cb78ea');
INSERT INTO transactions VALUES(31337,'0x1b809741f7a835e539ab513050a1a36836f5e463',2,0,'0x02f90313827a6902843b9aca00843c231c0a8305388e94f99297ae13417c3d49ff73c5ccead682fc8c1a2080b902a457ecfd28000000000000000000000000000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000001e00000000000000000000000000000000000000000000000000000000000000178000000010000000600000000d4bc6cab03b75c501586b93d39ab7ce73b0acadfd970058cae804423644ffc1d00000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f30000000000000000000000000000000000000000000000000000000000000000000003e8000003e800000001000000000000000000000000e08761fd3eb1d9be11bf43879ca3963dc502fd2e0000000000000000000000001fd46a68021a309500eb576cbfd185b7adb513c9000000000000000000000000000000000000000000000000000000003b70777c00000000000000000000000061c2ae6b27c338d4561a3f333586d28afeb567b10000000000000000000000000000000000000000000000000000000000025fb0000000000000000000000000000000000000000000000000000000000001fa680000000000000000000000000000000000000000000000000000000000001c4c00000000000000000000000000000000000000000000000000000000000000000000000000000082eb289ba8441b5c2b67d759cc198efffcaa9df9dd2dfa8143156b3e4022ad14b05d3e1f19d418a9268149561a1c425e351149f836afbd1291fd8eb8e9ef6c690f1b5e14f52e0f9863f4ffd1da32843397acb8b38c4a3a29ab46056ec210771bf43758a7b23d5bb121400694453f283d6432798143e9d731bfb52acef60523ac014c1c000000000000000000000000000000000000000000000000000000000000c001a065dcd7d2c9a1ded2d0159294db545ab943a134780a77d6cf8c46a561cc8e190fa02a344393df2d8311c948e3ee3bd0e3816f5bf1af45141f5cbfff48f89dd75d2a',45,'0x2de8852f2e33fcea6f47a65fd22ba99296bd68e251ff922bd64d8d4345547006');
INSERT INTO users VALUES('0xcffe4a16c7b3c2acce0350b517c61f05410e59ae','passkey','passkey','passkey',1797836613);
INSERT INTO users VALUES('0xd16c1c9251ab85d22c405e6b35080f0ab0818b59','cosigned','cosigned','cosigned',1797836614);
INSERT INTO users VALUES('0xcca292408f574ae3f4068325631265a43ddd1c68','mfa','rnfa','rnfa',1797836615);
INSERT INTO users VALUES('0xce5c3102302e1c3ef0c7ceaf590e37dad288ef31','wallets','wallets','wallets',1797836616);
INSERT INTO users VALUES('0x64c5289f705dff644639cbbc705418450b1c2c0d','demod75dda41ad02','dernod75dda4ladO2','dernod75dda4lado2',1797836617);
INSERT INTO users VALUES('0x61c2ae6b27c338d4561a3f333586d28afeb567b1','demo79e443248ee4','derno79e443248ee4','derno79e443248ee4',1797836618);
INSERT INTO passkeys VALUES('0x1280b43ab94700d72512f63104a3dd2023104474d7b8c01aba9180824445da69','0xc9a4ab31de1281c0ddcf8fba6d4e13f34dd1a5be','0xcffe4a16c7b3c2acce0350b517c61f05410e59ae','0xa0601b8aca775f01747118e179c74271f321f9cf269835d6ae5bf75d9d67f2b3','0x4b40c120d883ff2f9e26d698bff3765a758ebcbe5120cecf8c5dfe8665a2c663',0,1797836613);
INSERT INTO passkeys VALUES('0x8b65f05f15931560015217802f322864eb310f2155440592e0c9bceedee709c9','0x1b767da7fa006d20e04856c64bd0f063db656e5d','0xce5c3102302e1c3ef0c7ceaf590e37dad288ef31','0x9254d5ceb7a29a89b5910c7a5ced1947562bf0977428cc41a94d9a2da80c66e1','0xc6ed0e30dfbd9fecf93287a16b508c8ce474f12344230017f670c3495301dc55',0,1797836616);
INSERT INTO passkeys VALUES('0x38f7b39417d9e124018ae81a09ac0738a42fc1effbfc995f2f4235e02ac2db25','0xd75dda41ad02e9a8472a0e1d21c3c4d56759e97c','0x64c5289f705dff644639cbbc705418450b1c2c0d','0xe19e7d116583d5933672694ba7ec4adb6f56a51fd4f603006de2052f17bf3219','0x7471cfacb6cb40bb483e734395822bfb4a9fb5518dffe980f8983f86c7358e32',0,1797836617);
INSERT INTO passkeys VALUES('0xc148b57ec1f9132dcdee3e9c3dc5f1a7874f366d83b2e9e6eeadb08e61ea7c73','0x79e443248ee4b5c36995607b1b83bd466fcfc4f0','0x61c2ae6b27c338d4561a3f333586d28afeb567b1','0xcfd1d35d60524e4e144b0467851f43d16b086f33cba5dd8bbdbb963082dd32d9','0xe662b54b90f2d5f5f45d3609fb12b7b928904f4ce1de38a062e998fcdca759b3',0,1797836618);
INSERT INTO sessions VALUES('0xfc1d338f0a5e1fa17142327ae09b4fada97f5e563e30430289511adf910e9f37','0x8b65f05f15931560015217802f322864eb310f2155440592e0c9bceedee709c9',1798441416);
INSERT INTO sessions VALUES('0x4fd6e4585a221223bd867b0bed366029d3e719f942ec262555f3f32d7853a7ff','0x38f7b39417d9e124018ae81a09ac0738a42fc1effbfc995f2f4235e02ac2db25',1798441417);
INSERT INTO sessions VALUES('0x69a18ecde304f627aff1ae2963c28415efea72e88fb3c8cc8e99f5daf5ac202f','0xc148b57ec1f9132dcdee3e9c3dc5f1a7874f366d83b2e9e6eeadb08e61ea7c73',1798441418);
INSERT INTO emails VALUES('0xcffe4a16c7b3c2acce0350b517c61f05410e59ae','passkey@example.com');
INSERT INTO emails VALUES('0xd16c1c9251ab85d22c405e6b35080f0ab0818b59','cosigned@example.com');
INSERT INTO emails VALUES('0xcca292408f574ae3f4068325631265a43ddd1c68','mfa@example.com');
INSERT INTO email_codes VALUES('0xcffe4a16c7b3c2acce0350b517c61f05410e59ae','','696248',0,1797837513,1797840213,1);
INSERT INTO bridge_transfers VALUES(31337,43,2,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836619,'0xa9531a7b069f9016465c43dc8395b640403a46ff6f6671de00ac1317ebcf37b1','{"kind":"deposit","destinationDomain":6,"recipient":"0x61c2ae6b27c338d4561a3f333586d28afeb567b1","amount":"0x3b9aca00","fee":"0x0"}','{"status":"complete","hold":null,"since":1797836620515,"attestation":["0x000000010000000000000006cf4c45f8cd303bcc188be66fe65f057a1cb704a29374e529c1bb6936daa850d300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f30000000000000000000000000000000000000000000000000000000000000000000003e8000003e80000000100000000000000000000000063d511d0e715d4c50dff610cd94beca3b330143800000000000000000000000061c2ae6b27c338d4561a3f333586d28afeb567b1000000000000000000000000000000000000000000000000000000003b9aca0000000000000000000000000061c2ae6b27c338d4561a3f333586d28afeb567b10000000000000000000000000000000000000000000000000000000000026160000000000000000000000000000000000000000000000000000000000001fbd00000000000000000000000000000000000000000000000000000000000001c55","0x53c1192a34667bbb28a12c06fc903ab95acba47881acc7549a6d70f43dde89931c54b7efc759177fb3126d07a836ac983ee1e01098b7f92083dd3b8b242815bf1ce9499047770542be1ea38b957a5a46be29cd78dcb350d47a0bbb679d261b937c1cd7555e7f658bc101cf5bd4d3b2910b90050ee06a5940bda552ebff335edee51c"],"mintTxHash":"0x8f9038efadc7e5e857ec9e382c3f68cd1bf5bcd3733a402191bfb16b126eb581"}',1797836630547);
INSERT INTO bridge_transfers VALUES(31338,68,2,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836625,'0x94e1a5afab91de8ab228c92be64b7b358fd813ff82d1a985d2a4c529f7d36948','{"kind":"withdrawal","destinationDomain":0,"recipient":"0x1fd46a68021a309500eb576cbfd185b7adb513c9","amount":"0x3b70777c","fee":"0x7a120"}','{"status":"complete","hold":null,"since":1797836626066,"attestation":["0x000000010000000600000000d4bc6cab03b75c501586b93d39ab7ce73b0acadfd970058cae804423644ffc1d00000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f300000000000000000000000090fbf35395321fedbda78255014a9ed00a5717f30000000000000000000000000000000000000000000000000000000000000000000003e8000003e800000001000000000000000000000000e08761fd3eb1d9be11bf43879ca3963dc502fd2e0000000000000000000000001fd46a68021a309500eb576cbfd185b7adb513c9000000000000000000000000000000000000000000000000000000003b70777c00000000000000000000000061c2ae6b27c338d4561a3f333586d28afeb567b10000000000000000000000000000000000000000000000000000000000025fb0000000000000000000000000000000000000000000000000000000000001fa680000000000000000000000000000000000000000000000000000000000001c4c","0xeb289ba8441b5c2b67d759cc198efffcaa9df9dd2dfa8143156b3e4022ad14b05d3e1f19d418a9268149561a1c425e351149f836afbd1291fd8eb8e9ef6c690f1b5e14f52e0f9863f4ffd1da32843397acb8b38c4a3a29ab46056ec210771bf43758a7b23d5bb121400694453f283d6432798143e9d731bfb52acef60523ac014c1c"],"mintTxHash":"0xcca7cb1d628461d95fa89382482c4f562ccc597b7f1e846bf50014b294c63d5d"}',1797836631066);
INSERT INTO deposit_checks VALUES('0x3a023304f9f74b616700cac7243597659a446206',2,1797836617738,NULL,NULL);
INSERT INTO deposit_checks VALUES('0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1,1797836619686,NULL,NULL);
INSERT INTO trading_events VALUES(31338,55,5,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836620,'0x4ce2c5fee02b3a54c60e43e34020636e9bbd59045ff07f1666ea9ee64a971b14','{"type":"marginDeposited","amount":"999870000000000000000"}',0);
INSERT INTO trading_events VALUES(31338,56,1,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836620,'0x3fc361c9cc977d18491ebdbefaff2c6be44b751bd1c490ac58b45fc803e413e8','{"type":"placed","marketId":100,"sizeDelta":"1000000000000000000","acceptablePrice":"2039427779713380000000","operatorFee":"199943899971900000"}',0);
INSERT INTO trading_events VALUES(31338,59,3,'170141183460469231731687303715884105727',1797836622,'0x5fb4d8977f538c8f1c2c709b2761f88bb1e2b878c9aa5f96ce98dcaf120481e4','{"type":"filled","marketId":100,"sizeDelta":"1000000000000000000","price":"1999380470549046781655","pnl":"0","fees":"1599628282329428068"}',0);
INSERT INTO trading_events VALUES(31338,60,2,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836622,'0x2f8e7ac49741d980b34c79033cd76f488e2cdfd94f58e96beaf7c0546caed3ed','{"type":"feePaid","amount":"199943899971900000"}',0);
INSERT INTO trading_events VALUES(31338,62,1,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836622,'0xdf6d24643e248c94ef4b0ae18e8d995e053c9d4328d159eb558ddc0612e4db51','{"type":"placed","marketId":100,"sizeDelta":"-1000000000000000000","acceptablePrice":"1959391881442125124960","operatorFee":"999690235274523390"}',0);
INSERT INTO trading_events VALUES(31338,65,3,'170141183460469231731687303715884105727',1797836624,'0x07bdecd63149fecb28609fe1b550f8fdfd57036edb3a6dca29fc9fa922723494','{"type":"filled","marketId":100,"sizeDelta":"-1000000000000000000","price":"2000836264845593321728","pnl":"1455794296546540073","fees":"800167252969118664"}',0);
INSERT INTO trading_events VALUES(31338,66,2,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836625,'0x75456727cc88bd31be4cd8666feaa27abe494f5bc9a42f312f6f2ba7280539a5','{"type":"feePaid","amount":"999690235274523390"}',0);
INSERT INTO trading_events VALUES(31338,67,11,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',1797836625,'0xb96d69317cd9ac839b064b1d4ec6772e5d4760bc306a6a218bca8e1a967807fd','{"type":"marginWithdrawn","amount":"997726364000000000000"}',0);
INSERT INTO market_prices VALUES(31338,100,1797836613,'2000000000000000000000');
INSERT INTO market_prices VALUES(31338,200,1797836613,'60000000000000000000000');
INSERT INTO market_prices VALUES(31338,3700,1797836613,'8000000000000000000');
INSERT INTO market_prices VALUES(31338,100,1797836618,'1999438000000000000000');
INSERT INTO market_prices VALUES(31338,200,1797836618,'59969280000000000000000');
INSERT INTO market_prices VALUES(31338,3700,1797836618,'8002896000000000000');
INSERT INTO market_prices VALUES(31338,100,1797836623,'2000305183554319213156');
INSERT INTO market_prices VALUES(31338,200,1797836623,'59957459500124470323917');
INSERT INTO market_prices VALUES(31338,3700,1797836623,'8001278516786215394');
INSERT INTO mfa_users VALUES('0xcca292408f574ae3f4068325631265a43ddd1c68','0x59bb878a8f97a3c7ce312e6bb5e19c6951575557b15529aa9514e1c9aa8f747b',1,'0x96180c90e59ea364c44f45712ab59d97d5f1d4e0909d255a7cb7cd5844bdb0c0');
INSERT INTO mfa_factors VALUES('Q8JP4H_xSwwoUc3vJO4y9C9I_VGBMRTKFE3YbRNmtWk','0xcca292408f574ae3f4068325631265a43ddd1c68','0x2e030e35c680f5d784352d1d329504a83ebb320434e69c703f1b2d1813d4d7c75c2dc6b1e7c17f1053fe37d0aa3b4db2b9eb7fdbc54fd950fcd936283f8398dc868c97575f884009ee6aa3154cd891ffe0ef12ae9ee7e12585ecbea9604d483f38c77659a68077f56e268f674c0395422c2a4b92c7be7fe57d3436225d11aeccd3eacc2b370f70a612c40456d75cb4f318dc541eb58433d0a3ab317803a8547c40329f804a2d',NULL,0,NULL,1797836615);
INSERT INTO mfa_factors VALUES('58ycAoLbx7Ow7qGUYDPQBqTiH-ZJVObmiVuxiZHW_7M','0xcca292408f574ae3f4068325631265a43ddd1c68','0xb1f1eeff8a122eca1e0efad092551f6df8ffab81841f27f7a94c3dc4a793cf0dc5a0602281b73c6ded0fb008ecda1ae545b71e3d95cb578a5d000d42aefb7e557d8ea492a0dca401f555fc96216075619544e288','0x1e3c67a5eb145a6f1e8fd8dc451a8d22655fcad354bedb53c40e4c1537eb4732',0,NULL,1797836615);
INSERT INTO mfa_factors VALUES('2ITjInG_kxZauld2HC-Mh_n7uJ7ZVPUZP0sKgIQq--I','0xcca292408f574ae3f4068325631265a43ddd1c68','0x9024e4f7544248c36847879992888612f996dd70a2663f20d4cc0ee8669fa33ceb0c1b5cb29f57e948113f51226fa4ffc22548bd225b8e3d6d24aa2a9d0f0168f890b5e72292d84aa55d8bc8695ebd3a7926b074de2888457beaa4304bc7c5aa5af9ae',NULL,59927886,NULL,1797836616);
INSERT INTO mfa_attempts VALUES('0xff7b3271e562c79c143c24cba226168f83f26e7ae8f0aad1830b8b6a536cb430',0,1797840214);
INSERT INTO mfa_attempts VALUES('0x6c414dee668d453be7d1f330e89f373afcf1d8cf54adb724c549ae7b0eeea333',0,1797923014);
INSERT INTO mfa_attempts VALUES('0xadd3bd7bcac810196e73470db52978e620699d42d1209ef43f19eff4efd410ca',0,1797840214);
INSERT INTO mfa_attempts VALUES('0x039c2c533a1ff81419a19fb1d97e8e654ca7af0f34e99c5a3432fdea33275407',0,1797923015);
INSERT INTO mfa_attempts VALUES('0x448a54245c431b3cdae7e4a2bc1e4503eea49446d500847e3b500bda65e3528c',0,1797840215);
INSERT INTO mfa_attempts VALUES('0x76a653a816912cd49a632c64276300800000468ccf4a037bcc25391d842b1c04',0,1797840215);
INSERT INTO mfa_attempts VALUES('0x969b7b538f60667073f69fdf948a4ad4477d1f399345bb020b5b1bb17c2a7903',0,1797923015);
INSERT INTO mfa_attempts VALUES('0x3647e88c953a3b36061d041ed58adc84c1de1a4addcd5adae28ca99ca1426bd0',0,1797840215);
INSERT INTO mfa_attempts VALUES('0x29f480f5ab3c886cab60b70dc31ed8c4c38ddd9a312ba3c7f51d0a62342f363d',0,1797840215);
INSERT INTO mfa_attempts VALUES('0x448f00e90cc8de942dc61fd4daf2f43844addaa54cb94ebc3f24c82a0a093c84',0,1797923015);
INSERT INTO mfa_attempts VALUES('0x6d8978ea27f215ddb86866f68ad5da3db0b128ce9148643b18c55512338a7662',0,1797840215);
INSERT INTO mfa_attempts VALUES('0x78facd98b85b574ca5e9acebc1fc0e80def1fa1afd651c5a609fd24a4ce6dfb3',0,1797923015);
INSERT INTO mfa_attempts VALUES('0x34cce3fe78cef3098108195c0c48620ac8863fd0dc10b32d1c9f709b9fb02241',1,1797837515);
INSERT INTO mfa_attempts VALUES('0x2e52395e783b0e271deae0b79e6197e086fb427a99d99cdccd90a258978036dc',0,1797840215);
INSERT INTO mfa_attempts VALUES('0x061a4df316a6fedbeb5ca7163b30dad2257c13dedac9202285dda12d2099b466',0,1797923015);
INSERT INTO mfa_attempts VALUES('0x10983252b7a95c15d62307368d55b2bf67d14d3460061c026f8cd70c32ffd584',0,1797840215);
INSERT INTO mfa_attempts VALUES('0x4a33dbdf688040aa3708736ce5cce8ed8bc67d355081953dd8682c6099394d04',0,1797923015);
INSERT INTO mfa_attempts VALUES('0xf17f48f7906ade02eb5e3e7125dd50a5fb4392f58a343ffa2a54a5539fdce05e',1,1797837516);
INSERT INTO mfa_attempts VALUES('0x537f97633f7f1538631394593f8bbdbf9006e88469e5a0f3d249db12ef2693f1',0,1797840216);
INSERT INTO mfa_attempts VALUES('0x6c98cde864613ac667adca77492315b2637f402e7aa3b441ecc3d5ef6e58826e',0,1797923016);
INSERT INTO mfa_attempts VALUES('0x49458deb2897febfa8e951a0bb9b1673bb36b194db6d1f5f19af64b7ba89aa0d',0,1797840216);
INSERT INTO mfa_attempts VALUES('0xef293bb22bc76e8f76c50e06c20429f8ae6fc20c08a08a83a4318ac1e1ebc8d1',0,1797923016);
INSERT INTO attestation_keys VALUES(20808,'0xc526c2555eaa19010a0b92599b9699182a158d4566cd8d01abaabda514b57ecee0ca50c5c8c47bbca3019a93dfc163aea39be13a6067c67046f63a3ace99c96d45388cc4e717e4c12850df315c811e0a6fd675d171ee57b5764466ffca1f7c4ea3d57980e0cdf83def70d979e6e679bbc0553a6f0a75a2a05a4d32a7ba23a71512474655eef15b323f3f3a0d75ea46648f1e2699232d8d97c3b7c987ed855e6f05210729316814d78f5cc103bf3fd2990b0a205e37bcd9187fb9bd20a8e463214740bae58b7aacb75287557c0e5e44f683dde8747f3dafa25be9367d1686ab9f6eafa9815b80b3a57b84b080dd4e03759f218b3e249e463fc680e6837921d0c2d27971a2bcf50d6e85146814b8350d51cbf1a6d6f09e3c4ec8fe56cc42b8964893746b238d595d9c0b317465faa6d1d3c1f80ad3c8e6ee085364297c9d4c5b6c');
INSERT INTO cosigned_users VALUES('0xd16c1c9251ab85d22c405e6b35080f0ab0818b59','cosigned@example.com');
INSERT INTO cosignatures VALUES('0x39dd7c19ac1246411f5c96c0cccf53f2fd1aa2430e5c3376207d43572abd5992526d8157d7e8266b01aac6e97d78bef1207e446b2d6e5b05b958f4ad9a4ad7b61b01','0xd16c1c9251ab85d22c405e6b35080f0ab0818b59','0x1269d89ad641798505e6282ba7d48b256572509cd1f17276a2a530c4e7f422f5','0xf3c2559b95a929f94cec1ed76b1ce85c7a8eca3a',1797836615);
INSERT INTO grants VALUES('0x401ea97cc011176e414c85a7c2e8bce480d5313a',1,'0x3a023304f9f74b616700cac7243597659a446206',31338,NULL,'{"kind":"address","key":"0xC5027c67946653BF939F4Ba1f347b611DC424aa8","nonce":"a4bde7e0-fd0c-11f1-8e13-60bea0df50e1","mayTrade":false,"functions":[{"target":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","selector":"0xa9059cbb"}],"limits":[{"token":"0xE08761fd3eb1d9Be11BF43879cA3963Dc502fD2e","amount":"25000000","period":86400}]}','0x0001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b1000000415761b09b903c44fbbbdcef273cbe6be0977db52a92edb7d2e9d7c88edfe40db9385a62045a61cd8cee2d44c70cf6d6669bb29d5a7d5a23791f5ed05213a3ae211c',1797836617054,50);
INSERT INTO grants VALUES('0xb191973040b921dc8f759d4c9c5d82f3130d0404',2,'0x3a023304f9f74b616700cac7243597659a446206',31338,'bot','{"kind":"address","key":"0x3c1AEe611C2fC6aC437f4C82D3d872c73F5D7131","nonce":"a4e482b0-fd0c-11f1-9b4b-a1a68b519c9b","mayTrade":true,"functions":[],"limits":[]}','0x0001040000017ed58e9735eb2a456e4d549c08a680fb5b1fad61030000762e2db809408329b7eab59ae73098e2199290c8050000ba7d29c0252a969fa333b5495fbd2d8241eb93d707000023474370976c3bb17757e623a37a728ddb71a5b100000041da478c8710dd9a97caeb1a4d6e66cfcb57f1d717a8f614271ae025dead274512082abacb613709ec714383d6d5294f27b2af3255de38651efe8545a6094b359a1c',1797836617307,NULL);
INSERT INTO resting_orders VALUES('0x170391212f92e55b2e6b6776c55142def832297f9a20862f9396d352a06e3d55',1,'0x3a023304f9f74b616700cac7243597659a446206',31338,'0xb191973040b921dc8f759d4c9c5d82f3130d0404',100,'{"nonce":"a4ef5820-fd0c-11f1-a3cb-6eebdb519313","grant":"0xB191973040B921DC8f759D4C9c5D82f3130d0404","kind":"limit","marketId":100,"sizeDelta":"500000000000000000","triggerPrice":"0","acceptablePrice":"1000000000000000000000","reduceOnly":false,"strategyId":0,"maxFee":"2550000"}','0x34dc31b62bbd173d796e222126550252d6420ebcb2f25eace491e67c4d79521a54d00c1cc7bac6de088d4fa22b43de3bb9ef16d37277f2e829f86a9e33f7abf71b',1797836617378,'fillFalls','0x00000000000000000000000000000000000000000000003635c9adc5dea00000',0,NULL,NULL,NULL,NULL,0,0);
INSERT INTO endings VALUES(31338,50,3,'0x3a023304f9f74b616700cac7243597659a446206','key','0x401ea97cc011176e414c85a7c2e8bce480d5313a',0,0);
INSERT INTO wallets VALUES('0xce5c3102302e1c3ef0c7ceaf590e37dad288ef31','0x1b767da7fa006d20e04856c64bd0f063db656e5d','0x7d479df27bce321b98bee38893c49143eff77f76','{"id":"0xc47a414c212246029b6cfbcbf9476628d8291c7b7d8b19e4c5b838f5fcc587e9","account":"0xce5c3102302e1c3ef0c7ceaf590e37dad288ef31","sudo":{"role":"sudo","kind":"frost","weight":1,"id":"0x7D479df27bcE321b98bee38893c49143Eff77f76"},"operations":{"role":"operations","kind":"frost","weight":0,"id":"0x38FF9FeCD0543286ed5FCB73d809Fc0899C941C1"},"solana":"0xb614023b2d871891dc37d1809a4f89bcf9a8f2b96e218d99856be7c6d43e69dd"}');
INSERT INTO rescue_keys VALUES('0xce5c3102302e1c3ef0c7ceaf590e37dad288ef31','0x7f333fb1105148af5d5aef47fde4f8e8c9b38aec','0xb7ed06fcd9b63477bb9fbe4f5f22cd51461d8976b918acc2fbe70c532cc5833b');
INSERT INTO budgets VALUES(31338,20808,'0x3a023304f9f74b616700cac7243597659a446206',782761);
INSERT INTO budgets VALUES(31338,20808,'total',4254848);
INSERT INTO budgets VALUES(31337,20808,'0x3a023304f9f74b616700cac7243597659a446206',604062);
INSERT INTO budgets VALUES(31337,20808,'total',1382664);
INSERT INTO budgets VALUES(31337,20808,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',778602);
INSERT INTO budgets VALUES(31338,20808,'0x61c2ae6b27c338d4561a3f333586d28afeb567b1',3472087);
INSERT INTO pinned_settings VALUES('factory','0x8A23D9e2131C8C1735E9A2fF128701635438fBA0');
INSERT INTO pinned_settings VALUES('implementation','0x0418abe562865a35AB9B3B467086625d788ab6DC');
INSERT INTO pinned_settings VALUES('signer host','sign.localhost');
INSERT INTO solana_vaults VALUES('0x64c5289f705dff644639cbbc705418450b1c2c0d',3,1797836628,'CeQwMdkfyf2ELVQVyJDmyHK39KZnPBoFdR8AU5AcSLdy',NULL,'{"slot":15,"refused":null,"work":null,"updates":{"day":0,"changes":0,"proposals":0}}');
INSERT INTO solana_operations VALUES('0xc352e1aaf0c786526475ad18aa82bbdd77017c2ecec9bd36be82db1de0b422b8','0x64c5289f705dff644639cbbc705418450b1c2c0d',1,'owner','{"account":"0x64C5289f705dfF644639cBbC705418450B1C2c0D","operation":{"program":"6wrjCT6DtFqvLr1N52G81VAApdHZctADXwSfHP4X9kWX","cluster":"9XTgj2VnfFWpSrh116wWzsxxs8H4nyg8GqEwMvQLG1Lg","vault":"DbxX74N8HdYP6FVcWnkA6ap6qWmVHdcgWut7f8uH6x9w","action":"setRecoveryAddress","mint":"11111111111111111111111111111111","to":"CeQwMdkfyf2ELVQVyJDmyHK39KZnPBoFdR8AU5AcSLdy","amount":"0","nonce":"0","deadline":1797837217},"signature":"0x000104000101d75dda41ad02e9a8472a0e1d21c3c4d56759e97c040000f1536dd76034a86eef5f7e6c072185a8b5c2c119050000eb73897899d1ec795074b86f4a2df6cd7ee2d7cc07000038ed042e40e5e069b4be9ffeee2afe58cab6a1a000000137e19e7d116583d5933672694ba7ec4adb6f56a51fd4f603006de2052f17bf32197471cfacb6cb40bb483e734395822bfb4a9fb5518dffe980f8983f86c7358e320801176d4f2edf3c275f43f302282f3c8dd077f6062e156752396d3091bb4df939db02148c0c41f03d9cd875baecaaf54ac2aea615bf64e415419973b9eab2a20017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000017b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a2277314c6871764448686c4a6b64613059716f4b37335863426643374f79623032766f4c6248654330497267222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3433383031222c2263726f73734f726967696e223a66616c73657d"}',1797836617,6390240,'executed','DknrmnWhSTDuBPfmpqXJnRg4vZCuxHC5aCmTa5nXK8Bo8z487EKfJKNxWS8rXnCGSu4iMUkB7ybeZC6HSMRenjm',NULL);
INSERT INTO solana_operations VALUES('0x89b29ac3311260546cb6be300abb6e2267d86bd0068453fa3ef645620adcb3bc','0x64c5289f705dff644639cbbc705418450b1c2c0d',2,'owner','{"account":"0x64C5289f705dfF644639cBbC705418450B1C2c0D","operation":{"program":"6wrjCT6DtFqvLr1N52G81VAApdHZctADXwSfHP4X9kWX","cluster":"9XTgj2VnfFWpSrh116wWzsxxs8H4nyg8GqEwMvQLG1Lg","vault":"DbxX74N8HdYP6FVcWnkA6ap6qWmVHdcgWut7f8uH6x9w","action":"withdraw","mint":"BBgryFmiKHdPCuJJ8z3WbCiS65ycehxTfWFXATivpuVE","to":"BgiwVLjdzmW1twgXkmoawxm9mcswTbuAWZ8MkqgESZe2","amount":"25000000","nonce":"1","deadline":1797837218},"signature":"0x000104000101d75dda41ad02e9a8472a0e1d21c3c4d56759e97c040000f1536dd76034a86eef5f7e6c072185a8b5c2c119050000eb73897899d1ec795074b86f4a2df6cd7ee2d7cc07000038ed042e40e5e069b4be9ffeee2afe58cab6a1a000000137e19e7d116583d5933672694ba7ec4adb6f56a51fd4f603006de2052f17bf32197471cfacb6cb40bb483e734395822bfb4a9fb5518dffe980f8983f86c7358e325606f97585cdc1790457e7db1f768cfe505a3a76e2802150795121f3d61948324435365b1237b74b0a292f0733b624b316d98b88bdd69c04e4a63b1984bcf4360017000100258a66d6c51bec3dcf5268ef7d607b842bb4187a8248c94754df961d12e54d48a905000000027b2274797065223a22776562617574686e2e676574222c226368616c6c656e6765223a2269624b61777a4553594652737472347743727475496d6659613941476846503650765a4659677263733777222c226f726967696e223a22687474703a2f2f7369676e2e6c6f63616c686f73743a3433383031222c2263726f73734f726967696e223a66616c73657d"}',1797836618,1503440,'executed','3iXDgWg7uk5vrJ4TeQDsyS6GpT3AtmQd5daSiW9wKoRVnvfBs8YADpxcfC37hqFHMon3txXqYbruu2CMZDHBnv9R',NULL);
INSERT INTO solana_operations VALUES('0x6cf7c2f2e71f72c96187523de790a38bbb4dd37c8ed0a0a3c8ee27c906cec226','0x64c5289f705dff644639cbbc705418450b1c2c0d',3,'rescue','{"account":"0x64C5289f705dfF644639cBbC705418450B1C2c0D","operation":{"program":"6wrjCT6DtFqvLr1N52G81VAApdHZctADXwSfHP4X9kWX","cluster":"9XTgj2VnfFWpSrh116wWzsxxs8H4nyg8GqEwMvQLG1Lg","vault":"DbxX74N8HdYP6FVcWnkA6ap6qWmVHdcgWut7f8uH6x9w","action":"recover","mint":"BBgryFmiKHdPCuJJ8z3WbCiS65ycehxTfWFXATivpuVE","to":"CeQwMdkfyf2ELVQVyJDmyHK39KZnPBoFdR8AU5AcSLdy","amount":"0","nonce":"0","deadline":1797837218},"signature":"0x000104000101d75dda41ad02e9a8472a0e1d21c3c4d56759e97c040000f1536dd76034a86eef5f7e6c072185a8b5c2c119050000eb73897899d1ec795074b86f4a2df6cd7ee2d7cc07000038ed042e40e5e069b4be9ffeee2afe58cab6a1a00200004191462b77f6d2e0eb8108d129e19b3d7c0d3eb2ed63dff0d0da1c7dd7f8f4f62b04c473de7dea41d00f6053ea3f8c417900c45afd6fca48fe2d8bb837a93085751b"}',1797836618,1503440,'executed','4JRcL724ue2mgGjfPPcZRtgmR7XJvWQEi4sqYSsR9zuKK86A8YaSjftYXz32mQz4pV2x85cKyhyZ9mH3iu8dSNEa',NULL);
