-- One row. It opens only under the secret, place and threshold that the shares belong to.
CREATE TABLE owner (
    only_row INTEGER PRIMARY KEY CHECK (only_row = 1),
    sealed BLOB NOT NULL
);

CREATE TABLE enrolments (
    id BLOB PRIMARY KEY,
    -- Of the state, for finding what another node lacks. No decision rests on it.
    digest BLOB NOT NULL,
    -- The certificate and this node's shares, encrypted and authenticated.
    sealed BLOB NOT NULL
);
