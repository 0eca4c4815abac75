//! A picture as SVG. The font is monospaced, so that widths are known without a renderer.

use std::fmt::{self, Formatter};

use unicode_width::UnicodeWidthStr;

use super::{
    Diagram, Kind, Node, Picture, colours,
    layout::{Edge, Layout, layout},
};
use crate::escape::Xml;

const CHARACTER: f64 = 7.9;
const LINE: f64 = 16.0;
const PADDING: f64 = 5.0;
const MARGIN: f64 = 16.0;
/// The space between two rows of a tree. A forest has more, for its many edges.
const ROW_GAP: f64 = 20.0;

const STYLE: &str = "\
text { font: 13px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; white-space: pre }
.node text { text-anchor: middle }
.strong { font-weight: bold }
.edge { fill: none; stroke: #818b98 }
.back { stroke-dasharray: 4 3 }
.node:hover .edge { stroke: #0969da; stroke-width: 2.5 }";

pub(super) struct Svg<'a>(pub &'a Picture);

pub(super) struct Linked<'a>(pub &'a Diagram);

/// A diagram with its measures.
struct Drawing<'a> {
    diagram: &'a Diagram,
    layout: Layout,
    /// The width and height of each node.
    sizes: Vec<(f64, f64)>,
    /// The top and bottom of each row.
    rows: Vec<(f64, f64)>,
}

impl fmt::Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Picture { title, diagrams, .. } = self.0;
        let drawings: Vec<_> = diagrams.iter().map(Drawing::new).collect();
        let widths =
            drawings.iter().map(Drawing::width).chain(title.iter().map(|it| text_width(it)));
        let width = (widths.fold(0.0, f64::max) + 2.0 * MARGIN).ceil();
        let mut top = MARGIN + LINE * title.len() as f64;
        let height = top + drawings.iter().map(Drawing::height).sum::<f64>() + MARGIN;

        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#)?;
        writeln!(f, r#" viewBox="0 0 {width} {height}">"#)?;
        writeln!(f, "<title>{}</title>\n<style>\n{STYLE}\n</style>", Xml(&title.join(" — ")))?;
        writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
        for (index, line) in title.iter().enumerate() {
            write_text(f, (MARGIN, MARGIN + LINE * index as f64), r#" class="strong""#, line)?;
        }
        for drawing in &drawings {
            writeln!(f, r#"<g transform="translate({MARGIN} {top})">"#)?;
            drawing.write(f)?;
            writeln!(f, "</g>")?;
            top += drawing.height();
        }
        writeln!(f, "</svg>")
    }
}

impl fmt::Display for Linked<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (drawing, spans) = (Drawing::new(self.0), self.0.spans());
        let (left, top) = (-PADDING, drawing.rows[0].0 - PADDING);
        // The edge of a cycle bows out to the right.
        let bow = if self.0.is_tree { 0.0 } else { 2.0 * MARGIN };
        let (width, height) =
            (drawing.layout.width + 2.0 * PADDING + bow, drawing.notes_top() - top);
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#)?;
        writeln!(f, r#" viewBox="{left} {top} {width} {height}">"#)?;
        drawing.write_nodes(f, |f, index| {
            let node = &self.0.nodes[index];
            write!(
                f,
                r#"class="node{}""#,
                if node.mistakes.is_empty() { "" } else { " is-mistake" }
            )?;
            if let Some(span) = &spans[index] {
                write!(f, r#" data-span="{} {}""#, span.start, span.end)?;
            }
            node.rule.map_or(Ok(()), |rule| write!(f, r#" data-rule="{rule}""#))
        })?;
        writeln!(f, "</svg>")
    }
}

fn text_width(text: &str) -> f64 {
    CHARACTER * text.width() as f64
}

fn write_text(
    f: &mut Formatter,
    (x, top): (f64, f64),
    attributes: &str,
    text: &str,
) -> fmt::Result {
    writeln!(f, r#"<text x="{x:.1}" y="{}"{attributes}>{}</text>"#, top + LINE * 0.75, Xml(text))
}

/// The lines in a node's box, each with its attributes.
fn lines(node: &Node) -> Vec<(String, String)> {
    let coloured = format!(r#" fill="{}""#, colours(node.grade()).1);
    let strong = r#" class="strong""#.to_owned();
    let lines = [
        (node.name.clone(), String::new()),
        (node.text.clone(), strong),
        (node.degrees(), coloured),
    ];
    lines.into_iter().filter(|(line, _)| !line.is_empty()).collect()
}

impl<'a> Drawing<'a> {
    fn new(diagram: &'a Diagram) -> Self {
        let size = |node| {
            let lines = lines(node);
            let width = lines.iter().map(|(line, _)| text_width(line)).fold(0.0, f64::max);
            (width + 2.0 * PADDING, LINE * lines.len() as f64 + 2.0 * PADDING)
        };
        let sizes: Vec<_> = diagram.nodes.iter().map(size).collect();
        let layout = layout(diagram, &sizes.iter().map(|size| size.0).collect::<Vec<_>>());

        let mut heights = vec![0.0; layout.rows];
        for (&(_, row), &(_, height)) in layout.places.iter().zip(&sizes) {
            heights[row] = f64::max(heights[row], height);
        }
        let gap = if diagram.is_tree { ROW_GAP } else { 1.5 * ROW_GAP };
        let rows = heights.iter().scan(2.5 * LINE, |next, height| {
            let top = std::mem::replace(next, *next + height + gap);
            Some((top, top + height))
        });
        Self { diagram, rows: rows.collect(), layout, sizes }
    }

    fn width(&self) -> f64 {
        let lines = self.diagram.notes.iter().map(|(_, note)| note).chain([&self.diagram.caption]);
        lines.map(|line| text_width(line)).fold(self.layout.width, f64::max)
    }

    fn notes_top(&self) -> f64 {
        self.rows.last().map_or(0.0, |&(_, bottom)| bottom) + LINE / 2.0
    }

    fn height(&self) -> f64 {
        self.notes_top() + LINE * self.diagram.notes.len() as f64
    }

    /// The middle of a node's top side.
    fn top(&self, node: usize) -> (f64, f64) {
        let (x, row) = self.layout.places[node];
        (x, self.rows[row].0)
    }

    fn write(&self, f: &mut Formatter) -> fmt::Result {
        write_text(f, (0.0, LINE), "", &self.diagram.caption)?;
        self.write_nodes(f, |f, _| f.write_str(r#"class="node""#))?;
        for (index, (grade, note)) in self.diagram.notes.iter().enumerate() {
            let fill = format!(r#" fill="{}""#, colours(*grade).1);
            write_text(f, (0.0, self.notes_top() + LINE * index as f64), &fill, note)?;
        }
        Ok(())
    }

    fn write_nodes(
        &self,
        f: &mut Formatter,
        write_attributes: impl Fn(&mut Formatter, usize) -> fmt::Result,
    ) -> fmt::Result {
        // A node holds its edges, so that pointing at it lights them up.
        let mut edges = vec![Vec::new(); self.diagram.nodes.len()];
        self.layout.edges.iter().for_each(|edge| edges[edge.parent].push(edge));
        for (index, edges) in edges.into_iter().enumerate() {
            f.write_str("<g ")?;
            write_attributes(f, index)?;
            writeln!(f, ">")?;
            edges.into_iter().try_for_each(|edge| self.write_edge(f, edge))?;
            self.write_node(f, index)?;
            writeln!(f, "</g>")?;
        }
        Ok(())
    }

    fn write_edge(&self, f: &mut Formatter, edge: &Edge) -> fmt::Result {
        let ((mut x, top), (end_x, end_y)) = (self.top(edge.parent), self.top(edge.child));
        let start = top + self.sizes[edge.parent].1;
        if end_y <= top {
            // A cycle: out to the side, and up to the ancestor.
            let (side, end_y) = (end_x + self.sizes[edge.child].0 / 2.0, end_y + LINE);
            let (bow, dip) = (x.max(side) + MARGIN * 2.0, start + ROW_GAP);
            write!(f, r#"<path class="edge back" d="M{x:.1} {start}"#)?;
            return writeln!(f, r#"C{bow:.1} {dip} {bow:.1} {end_y} {side:.1} {end_y}"/>"#);
        }
        let mut y = self.rows[self.layout.places[edge.parent].1].1;
        // A segment of no length would only lengthen the file.
        let down =
            |f: &mut Formatter, from: f64, to| if to > from { write!(f, "V{to}") } else { Ok(()) };
        write!(f, r#"<path class="edge" d="M{x:.1} {start}"#)?;
        down(f, start, y)?;
        let lanes =
            edge.lanes.iter().map(|&(x, first, last)| (x, self.rows[first].0, self.rows[last].1));
        for (next_x, top, bottom) in lanes.chain([(end_x, end_y, end_y)]) {
            let middle = (y + top) / 2.0;
            match self.diagram.is_tree {
                true => write!(f, "L{next_x:.1} {top}")?,
                false => write!(f, "C{x:.1} {middle} {next_x:.1} {middle} {next_x:.1} {top}")?,
            }
            down(f, top, bottom)?;
            (x, y) = (next_x, bottom);
        }
        writeln!(f, r#""/>"#)
    }

    fn write_node(&self, f: &mut Formatter, index: usize) -> fmt::Result {
        let (node, (width, height)) = (&self.diagram.nodes[index], self.sizes[index]);
        let ((x, top), (fill, outline)) = (self.top(index), colours(node.grade()));
        let shape = match node.kind {
            Kind::Phrase => r#" rx="6""#,
            Kind::Token => "",
            Kind::Helper => r#" rx="6" stroke-dasharray="3 2""#,
            Kind::Way => r#" rx="50%""#,
        };
        let messages = node.messages();
        if !messages.is_empty() {
            writeln!(f, "<title>{}</title>", Xml(&messages))?;
        }
        write!(
            f,
            r#"<rect x="{:.1}" y="{top}" width="{width:.1}" height="{height}""#,
            x - width / 2.0
        )?;
        writeln!(f, r#"{shape} fill="{fill}" stroke="{outline}"/>"#)?;
        for (number, (line, attributes)) in lines(node).iter().enumerate() {
            write_text(f, (x, top + PADDING + LINE * number as f64), attributes, line)?;
        }
        Ok(())
    }
}
