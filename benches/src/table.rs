//! Figures beside their targets, as Markdown that also reads well in a terminal.

use std::fmt;

/// What a figure should be.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    /// No more than this.
    AtMost(f64),
    /// No less than this.
    AtLeast(f64),
    /// Anything: it is only for information.
    None,
}

impl Target {
    fn is_met_by(self, figure: f64) -> bool {
        match self {
            Self::AtMost(limit) => figure <= limit,
            Self::AtLeast(limit) => figure >= limit,
            Self::None => true,
        }
    }
}

/// A row for each measurement: its name, its target, and a figure in each column.
#[derive(Debug)]
pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table with these columns of figures.
    pub fn new(columns: &[&str]) -> Self {
        let headings = ["Measurement", "Target"].iter().chain(columns);
        Self { rows: vec![headings.map(ToString::to_string).collect()] }
    }

    /// Adds a row. A figure that was not taken is `None`, and one that misses its target is marked.
    pub fn row(
        &mut self,
        name: &str,
        target: Target,
        (decimals, unit): (usize, &str),
        figures: impl IntoIterator<Item = Option<f64>>,
    ) {
        let show = |figure| format!("{} {unit}", grouped(figure, decimals)).trim_end().to_owned();
        let wanted = match target {
            Target::AtMost(limit) => format!("≤ {}", show(limit)),
            Target::AtLeast(limit) => format!("≥ {}", show(limit)),
            Target::None => String::new(),
        };
        let cells = figures.into_iter().map(|figure| match figure {
            Some(figure) if target.is_met_by(figure) => show(figure),
            Some(figure) => format!("**{}, missed**", show(figure)),
            None => "-".into(),
        });
        self.rows.push([name.into(), wanted].into_iter().chain(cells).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |n: usize| self.rows.iter().map(|row| row[n].chars().count()).max();
        let widths: Vec<_> = (0..self.rows[0].len()).filter_map(width).collect();
        let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            for (cell, width) in row.iter().zip(&widths) {
                write!(f, "| {cell:width$} ")?;
            }
            writeln!(f, "|")?;
        }
        Ok(())
    }
}

/// A number that is not negative, with commas between its thousands.
pub fn grouped(number: f64, decimals: usize) -> String {
    let mut text = format!("{number:.decimals$}");
    let mut end = text.find('.').unwrap_or(text.len());
    while end > 3 {
        end -= 3;
        text.insert(end, ',');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_miss_is_marked_on_either_side_of_a_target() {
        let mut table = Table::new(&["A", "B"]);
        table.row("Delay", Target::AtMost(1100.0), (0, "µs"), [Some(1100.0), Some(1101.0)]);
        table.row("Speed", Target::AtLeast(1.5), (1, ""), [Some(1.4), None]);
        assert_eq!(
            table.to_string(),
            "| Measurement | Target     | A               | B                    |\n\
             | ----------- | ---------- | --------------- | -------------------- |\n\
             | Delay       | ≤ 1,100 µs | 1,100 µs        | **1,101 µs, missed** |\n\
             | Speed       | ≥ 1.5      | **1.4, missed** | -                    |\n"
        );
    }
}
