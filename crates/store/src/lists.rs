//! One statement for many rows.

/// Well below every database's limit on a query's parameters.
const ROWS_PER_STATEMENT: usize = 64;

/// Splits `rows` for a statement to which a repeated row makes no difference. Each part is filled up with
/// repeats to a power of four, so that few different statements have to be prepared.
pub(crate) fn parts<T>(rows: &[T]) -> Vec<Vec<&T>> {
    let filled =
        |chunk: usize| [1, 4, 16].into_iter().find(|length| *length >= chunk).unwrap_or(ROWS_PER_STATEMENT);
    rows.chunks(ROWS_PER_STATEMENT)
        .map(|chunk| chunk.iter().cycle().take(filled(chunk.len())).collect())
        .collect()
}

/// `($1, $2), ($3, $4), …`
pub(crate) fn tuples(count: usize, width: usize) -> String {
    let tuple = |row: usize| format!("({})", crate::column::placeholders(1 + row * width, width));
    (0..count).map(tuple).collect::<Vec<_>>().join(", ")
}
