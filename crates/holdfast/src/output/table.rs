//! A list as aligned columns.

use std::fmt::{self, Display};

use super::harmless;

pub struct Table<const COLUMNS: usize> {
    /// The headings are the first.
    rows: Vec<Row<COLUMNS>>,
    is_figure: [bool; COLUMNS],
}

struct Row<const COLUMNS: usize> {
    cells: [String; COLUMNS],
    details: Vec<String>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    /// The columns whose headings are among `figures` are set to the right.
    pub fn new(headings: [&str; COLUMNS], figures: &[&str]) -> Self {
        let rows = vec![Row { cells: headings.map(str::to_uppercase), details: Vec::new() }];
        Self { rows, is_figure: headings.map(|heading| figures.contains(&heading)) }
    }

    pub fn row(&mut self, cells: [&dyn Display; COLUMNS]) {
        self.rows.push(Row { cells: cells.map(harmless), details: Vec::new() });
    }

    /// A line under the latest row, for what is too long for a column.
    pub fn detail(&mut self, text: impl Display) {
        if let Some(row) = self.rows.last_mut() {
            row.details.push(harmless(text));
        }
    }
}

impl<const COLUMNS: usize> Display for Table<COLUMNS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
            self.rows.iter().map(|row| row.cells[column].chars().count()).max().unwrap_or(0)
        });
        for Row { cells, details } in &self.rows {
            let mut line = String::new();
            for ((cell, width), is_figure) in cells.iter().zip(widths).zip(self.is_figure) {
                let gap = " ".repeat(width - cell.chars().count());
                line.extend(if is_figure { [gap.as_str(), cell, "  "] } else { [cell.as_str(), &gap, "  "] });
            }
            writeln!(f, "{}", line.trim_end())?;
            details.iter().try_for_each(|detail| writeln!(f, "    {detail}"))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up_and_a_strangers_text_cannot_steer_the_terminal() {
        let mut table = Table::new(["name", "price", "note"], &["price"]);
        table.row([&"café", &7, &""]);
        table.detail("one\nline");
        table.row([&"\x1b[2Jbot", &1_234_567, &"new"]);
        let lines = ["NAME      PRICE  NOTE", "café          7", "    oneline", "[2Jbot  1234567  new"];
        assert_eq!(table.to_string().lines().collect::<Vec<_>>(), lines);
    }
}
