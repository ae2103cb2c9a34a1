//! An SQLite file as text: its tables, its rows and its record of migrations.

use std::path::Path;

use sqlx::{AnyConnection, AssertSqlSafe, Connection};

/// As if a later release had opened it.
pub const NEWER: &str =
    "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
                         VALUES (9999, 'later', TRUE, X'00', 0);";

async fn connect(url: &str) -> AnyConnection {
    sqlx::any::install_default_drivers();
    AnyConnection::connect(url).await.unwrap()
}

async fn connect_to_file(file: &Path) -> AnyConnection {
    std::fs::create_dir_all(file.parent().unwrap()).unwrap();
    connect(&format!("sqlite://{}?mode=rwc", file.display())).await
}

async fn texts(connection: &mut AnyConnection, sql: String) -> Vec<String> {
    sqlx::query_scalar(AssertSqlSafe(sql)).fetch_all(connection).await.unwrap()
}

pub async fn of(file: &Path) -> String {
    let mut connection = connect_to_file(file).await;
    let schema = "SELECT sql || ';' FROM sqlite_schema WHERE sql IS NOT NULL ORDER BY rowid";
    let mut lines = texts(&mut connection, schema.into()).await;
    let tables = "SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY rowid";
    for table in texts(&mut connection, tables.into()).await {
        // PostgreSQL takes no number for a boolean.
        let columns = format!(
            "SELECT format(iif(type = 'BOOLEAN', 'iif(%s, ''TRUE'', ''FALSE'')', 'quote(%s)'), name)
             FROM pragma_table_info('{table}')"
        );
        let values = texts(&mut connection, columns).await.join(" || ',' || ");
        let rows = format!("SELECT 'INSERT INTO {table} VALUES(' || {values} || ');' FROM {table}");
        lines.extend(texts(&mut connection, rows).await);
    }
    connection.close().await.unwrap();
    lines.join("\n") + "\n"
}

pub async fn restore(dump: &str, file: &Path) {
    run(connect_to_file(file).await, dump).await;
}

/// The migrations are the same on both. Only their record has other types.
pub async fn restore_on_postgres(dump: &str, url: &str) {
    let dump = (dump.replacen("checksum BLOB", "checksum BYTEA", 1))
        .replacen("installed_on TIMESTAMP", "installed_on TIMESTAMPTZ", 1)
        .replace("TRUE,X'", "TRUE,'\\x");
    run(connect(url).await, &dump).await;
}

async fn run(mut connection: AnyConnection, dump: &str) {
    sqlx::raw_sql(AssertSqlSafe(format!("BEGIN;\n{dump}\nCOMMIT;"))).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
}

/// A table's values in one column. Neither it nor one before it may hold a comma.
pub fn column<'a>(dump: &'a str, table: &str, place: usize) -> Vec<&'a str> {
    let start = format!("INSERT INTO {table} VALUES(");
    let rows = dump.lines().filter_map(|line| line.strip_prefix(&start));
    rows.map(|row| row.split(',').nth(place).unwrap().trim_matches('\'')).collect()
}
