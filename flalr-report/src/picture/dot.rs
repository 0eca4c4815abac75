//! A picture for Graphviz.

use std::fmt::{self, Formatter};

use super::{Diagram, Kind, Node, Picture, colours};
use crate::escape::Dot;

pub(super) struct Graph<'a>(pub &'a Picture);

impl fmt::Display for Graph<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "digraph parses {{")?;
        write!(f, "  graph [ordering=out, labelloc=t, fontname=monospace, label=\"")?;
        self.0.title.iter().try_for_each(|line| write!(f, "{}\\n", Dot(line)))?;
        writeln!(f, "\"];")?;
        writeln!(f, "  node [fontname=monospace, width=0, height=0];")?;
        writeln!(f, "  edge [arrowsize=0.5];")?;
        for (number, diagram) in self.0.diagrams.iter().enumerate() {
            write_diagram(f, number, diagram)?;
        }
        writeln!(f, "}}")
    }
}

fn write_diagram(f: &mut Formatter, number: usize, diagram: &Diagram) -> fmt::Result {
    write!(f, "  subgraph cluster_{number} {{\n    label=\"{}\\n", Dot(&diagram.caption))?;
    diagram.notes.iter().try_for_each(|(_, note)| write!(f, "{}\\l", Dot(note)))?;
    writeln!(f, "\";")?;
    for (index, node) in diagram.nodes.iter().enumerate() {
        write!(f, "    n{number}_{index} ")?;
        write_attributes(f, node)?;
        for child in &node.children {
            writeln!(f, "    n{number}_{index} -> n{number}_{child};")?;
        }
    }
    writeln!(f, "  }}")
}

fn write_attributes(f: &mut Formatter, node: &Node) -> fmt::Result {
    let lines = [&node.name, &node.text, &node.degrees(), &node.messages()];
    let lines = lines.iter().filter(|line| !line.is_empty()).map(|line| Dot(line).to_string());
    let label = lines.collect::<Vec<_>>().join("\\n");
    let shape = match node.kind {
        Kind::Phrase => r#"shape=box, style="filled,rounded""#,
        Kind::Token => "shape=box, style=filled",
        Kind::Helper => r#"shape=box, style="dashed,rounded""#,
        Kind::Way => "shape=ellipse, style=filled, width=0.15, height=0.15, margin=0",
    };
    let (fill, outline) = colours(node.grade());
    writeln!(f, r#"[label="{label}", {shape}, fillcolor="{fill}", color="{outline}"];"#)
}
