//! The chart: a bar on a logarithmic scale for each published speed that is set in bold.

use crate::harness::SPEED_SUFFIX;

const WIDTH: f64 = 900.0;
const PLOT_LEFT: f64 = 450.0;
const PLOT_RIGHT: f64 = 840.0;
const TOP: f64 = 64.0;
const PITCH: f64 = 22.0;

struct Bar<'p> {
    label: String,
    ratio_text: &'p str,
    ratio: f64,
}

fn bar<'p>(benchmark: &str, line: &'p str) -> Option<Bar<'p>> {
    let cells: Vec<_> = line.split('|').map(str::trim).collect();
    let ["", work, _, peer, _, ratio, ""] = cells[..] else { return None };
    let ratio_text = ratio.strip_prefix("**")?.strip_suffix("**")?.strip_suffix(SPEED_SUFFIX)?;
    Some(Bar {
        label: format!("{benchmark}: {work}, beside {peer}")
            .replace('&', "&amp;")
            .replace('<', "&lt;"),
        ratio_text,
        ratio: ratio_text.parse().ok()?,
    })
}

/// Each section is a benchmark's name on a line, then Markdown that holds its table.
pub fn draw(sections: &[&str]) -> String {
    let bars: Vec<_> = (sections.iter().filter_map(|section| section.split_once('\n')))
        .flat_map(|(name, body)| body.lines().filter_map(move |line| bar(name, line)))
        .collect();
    let logs = || bars.iter().map(|bar| bar.ratio.log10());
    let (low, high) = (logs().fold(0.0, f64::min) - 0.1, logs().fold(1.0, f64::max));
    let x = |ratio: f64| {
        (PLOT_LEFT + (PLOT_RIGHT - PLOT_LEFT) * (ratio.log10() - low) / (high - low)).round()
    };
    let bottom = TOP + PITCH * bars.len() as f64;

    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="22" font-size="15" font-weight="bold">flalr's speed as a multiple of each peer's</text>
<text x="12" y="40" fill="#555">Logarithmic scale. Where a bar is orange, the peer is faster.</text>
"##,
        height = bottom + 12.0
    );
    for power in low.ceil() as i32..=high.floor() as i32 {
        let ratio = 10f64.powi(power);
        let (x, y) = (x(ratio), TOP - 8.0);
        svg += &format!("<path d=\"M{x} {TOP}V{bottom}\" stroke=\"#ccc\"/>\n");
        svg += &format!(
            "<text x=\"{x}\" y=\"{y}\" text-anchor=\"middle\" fill=\"#555\">{ratio}×</text>\n"
        );
    }
    for (index, Bar { label, ratio_text, ratio }) in bars.iter().enumerate() {
        let y = TOP + PITCH * (index as f64 + 0.5);
        let (start, end) = (x(1.0), x(*ratio));
        let colour = if *ratio >= 1.0 { "#3b7dc4" } else { "#e08a2e" };
        let (label_x, ratio_x, baseline) = (PLOT_LEFT - 8.0, start.max(end) + 6.0, y + 4.0);
        svg += &format!(
            r##"<text x="{label_x}" y="{baseline}" text-anchor="end">{label}</text>
<path d="M{start} {y}H{end}" stroke="{colour}" stroke-width="14"/>
<text x="{ratio_x}" y="{baseline}">{ratio_text}×</text>
"##
        );
    }
    svg + "</svg>\n"
}
