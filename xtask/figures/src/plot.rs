//! Bar charts of ratios, from a file of tab-separated measurements.

use crate::escape;

/// Plots the rows whose first cell holds all of `words`, with a bar for each column whose
/// heading ends in "ratio". The other columns, and the `#` comments, go in a table below.
pub fn draw(data: &str, words: &[String]) -> Result<String, String> {
    let (comments, lines): (Vec<&str>, Vec<&str>) =
        data.lines().filter(|line| !line.trim().is_empty()).partition(|line| line.starts_with('#'));
    let mut rows = lines.iter().map(|line| line.split('\t').map(str::trim).collect::<Vec<_>>());
    let headings = rows.next().ok_or("it is empty")?;
    let rows: Vec<_> = rows.collect();
    let has = |row: &[&str], word: &str| row[0].split(' ').any(|own| own == word);
    let mut series: Vec<(usize, &str)> = headings
        .iter()
        .enumerate()
        .filter_map(|(at, heading)| Some((at, heading.strip_suffix(" ratio")?)))
        .collect();
    let (words, others): (Vec<&String>, Vec<&String>) =
        words.iter().partition(|word| rows.iter().any(|row| has(row, word)));
    // A word that no row holds must be the name of a bar.
    let are_bars = others.iter().all(|word| series.iter().any(|(_, name)| name == word));
    series.retain(|(_, name)| {
        are_bars && (others.is_empty() || others.iter().any(|word| word == name))
    });
    let is_wanted = |word: &str| words.iter().any(|wanted| *wanted == word);
    let rows: Vec<_> =
        rows.into_iter().filter(|row| words.iter().all(|word| has(row, word))).collect();
    if rows.is_empty() || series.is_empty() {
        return Err("it has no row with those words, or no column headed \"… ratio\"".into());
    }
    let ratios = |row: &Vec<&str>| {
        let read = |&(at, _): &(usize, &str)| {
            row.get(at)?.parse().ok().filter(|ratio: &f64| ratio.is_finite() && *ratio >= 0.0)
        };
        series
            .iter()
            .map(read)
            .collect::<Option<Vec<f64>>>()
            .ok_or(format!("the row `{}` lacks a ratio", row[0]))
    };
    let values = rows.iter().map(ratios).collect::<Result<Vec<_>, _>>()?;
    let longest = values.iter().flatten().fold(1.0, |most, &ratio| ratio.max(most));
    let scale = 100.0 / longest;
    // The longest bar fills its row, so its number needs this much room beyond the row.
    let digits = format!("{longest:.2}").len();

    let mut bars = String::new();
    let mut summary = String::new();
    for (row, ratios) in rows.iter().zip(&values) {
        let label = escape(
            &row[0].split(' ').filter(|word| !is_wanted(word)).collect::<Vec<_>>().join(" "),
        );
        bars += &format!("<span>{label}</span><div class=\"bars\">");
        for (index, (ratio, (_, name))) in ratios.iter().zip(&series).enumerate() {
            bars += &format!(
                "<div><i class=\"series-{index}\" style=\"width:{:.1}%\"></i><span>{ratio:.2}</span></div>",
                ratio * scale
            );
            summary += &format!("{label}: {} {ratio:.2}. ", escape(name));
        }
        bars += "</div>";
    }
    let keys: String = series
        .iter()
        .enumerate()
        .map(|(index, (_, name))| {
            format!("<span><i class=\"series-{index}\"></i>{}</span>", escape(name))
        })
        .collect();
    let cells = |row: &Vec<&str>, tag| {
        format!(
            "<tr>{}</tr>",
            row.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell))).collect::<String>()
        )
    };
    let table =
        cells(&headings, "th") + &rows.iter().map(|row| cells(row, "td")).collect::<String>();
    let method: String = comments
        .iter()
        .map(|line| format!("<p>{}</p>", escape(line.trim_start_matches('#').trim())))
        .collect();
    Ok(format!(
        "<div class=\"legend\">{keys}</div>\
         <div class=\"plot\" role=\"img\" aria-label=\"{summary}\" style=\"--one:{scale:.1}%;--digits:{digits}\">{bars}</div>\
         <details class=\"data\"><summary>The numbers, and how they were measured</summary>\
         {method}<div class=\"table-wrapper\"><table>{table}</table></div></details>"
    ))
}
