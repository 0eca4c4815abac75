//! `parse --format svg` and `dot`, and `tables --format dot`.

use std::{collections::HashMap, process::Command};

use roxmltree::{Document, Node};

use crate::support::{Folder, HOSTILE, Run, SUMS, flalr};

const HOSTILE_TEXT: &str = "</script><script>\"\\&amp;\u{1}\u{ffff}";

fn elements<'a>(within: Node<'a, 'a>, tag: &str) -> Vec<Node<'a, 'a>> {
    within.descendants().filter(|node| node.has_tag_name(tag)).collect()
}

fn texts<'a>(svg: &'a Document) -> Vec<&'a str> {
    elements(svg.root(), "text").iter().filter_map(Node::text).collect()
}

/// The edges of a DOT graph, and the attributes of its nodes.
fn graph(dot: &str) -> (Vec<(&str, &str)>, HashMap<&str, &str>) {
    let lines = dot.lines().filter_map(|line| line.strip_prefix("    n"));
    let (nodes, edges): (Vec<_>, Vec<_>) = lines.partition(|line| line.contains(" [label="));
    let edges = edges.iter().filter_map(|line| line.trim_end_matches(';').split_once(" -> n"));
    (edges.collect(), nodes.iter().filter_map(|line| line.split_once(' ')).collect())
}

#[test]
fn a_tree_shows_its_degrees_and_mistakes() {
    let run = Folder::with_grammar(SUMS).run("parse g.flalr --format svg (7", &[]).ends(0);
    let svg = Document::parse(&run.stdout).unwrap();
    let heading = ["(7", "1 parse, degree 0.4 (mistake)", "tree 1, degree 0.4"];
    let body = ["E", "0.4", "(", "E", "n", "7", "[0.4] bytes 0..2: unclosed bracket"];
    assert_eq!(texts(&svg), [&heading[..], &body].concat());
    assert_eq!(elements(svg.root(), "path").len(), 3);
    let fills: Vec<_> =
        elements(svg.root(), "rect").iter().map(|it| it.attribute("fill")).collect();
    assert!(fills[1] != fills[2] && fills[2] == fills[3], "only the root is marked: {fills:?}");
}

#[test]
fn boxes_stay_apart_and_inside_the_picture() {
    let folder = Folder::with_grammar(r#"S -> S S S [0.5] | "長い" [0.9] | [0.7];"#);
    for (grammar, text) in [
        ("builtin:english", "I saw the man on the hill with a telescope in the park."),
        ("builtin:json", r#"{a: [1 2,], "a rather long key": [[], {}], "cut"#),
        ("g.flalr", "長い 長い"),
    ] {
        for flag in ["--trees=1", "--forest"] {
            let run = folder.run("parse --format svg", &[grammar, flag, text]).ends(0);
            let svg = Document::parse(&run.stdout).unwrap();
            let number = |node: Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
            let boxes: Vec<_> = (elements(svg.root(), "rect")[1..].iter())
                .map(|&rect| ["x", "y", "width", "height"].map(|name| number(rect, name)))
                .collect();
            for (index, &[x, y, width, height]) in boxes.iter().enumerate() {
                assert!(x >= 0.0 && x + width < number(svg.root_element(), "width"), "{text}");
                assert!(y + height < number(svg.root_element(), "height"), "{text}");
                for &[other_x, other_y, other_width, _] in &boxes[..index] {
                    let is_apart = other_y != y || other_x > x + width || x > other_x + other_width;
                    assert!(is_apart, "{text} {flag}");
                }
            }
        }
    }
}

#[test]
fn the_drawn_forest_holds_every_parse_and_each_token_once() {
    fn count(node: &str, edges: &[(&str, &str)], nodes: &HashMap<&str, &str>) -> u64 {
        let children = edges.iter().filter(|edge| edge.0 == node).map(|edge| edge.1);
        let counts = children.clone().map(|child| count(child, edges, nodes));
        let is_choice = children.clone().any(|child| nodes[child].contains("shape=ellipse"));
        if is_choice { counts.sum() } else { counts.product() }
    }

    let lists = r#"%token n = r"[0-9]"; S -> (n | n n [0.5] | "+")* "+"?;"#;
    for (grammar, text) in [(SUMS, "1+2+(3+4)+5"), (SUMS, "1"), (lists, "123+45+")] {
        let folder = Folder::with_grammar(grammar);
        let dot = folder.run("parse g.flalr --format dot --forest", &[text]).ends(0).stdout;
        let (edges, nodes) = graph(&dot);
        let parses = &folder.run("parse g.flalr --format json", &[text]).object()["parses"];
        assert_eq!(&count("0_0", &edges, &nodes).to_string(), parses, "{dot}");
        assert_eq!(dot.matches("shape=box, style=filled").count(), text.len(), "{dot}");
    }
}

#[test]
fn dot_has_a_graph_for_each_input() {
    let run = Folder::with_grammar(SUMS).run("parse g.flalr --format dot (7 +", &[]).ends(1);
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn hostile_names_stay_text() {
    let folder = Folder::with_grammar(HOSTILE);
    for flag in ["--trees=1", "--forest"] {
        let svg = folder.run("parse g.flalr --format svg", &[flag, HOSTILE_TEXT]).ends(0).stdout;
        let svg = Document::parse(&svg).unwrap();
        assert!(elements(svg.root(), "script").is_empty());
        for wanted in ["</script><script>", "<b>\"\\", "\"", "\\", "&amp;", r"\u{1}\u{ffff}"] {
            assert!(texts(&svg).contains(&wanted), "{wanted} is not in {:?}", texts(&svg));
        }
        let dot = folder.run("parse g.flalr --format dot", &[flag, HOSTILE_TEXT]).ends(0).stdout;
        for wanted in [r#"label="\"","#, r#"label="\\","#, r#"label="&amp;amp;","#] {
            assert!(dot.contains(wanted), "{wanted} is not in {dot}");
        }
    }
}

#[test]
fn a_deep_tree_is_drawn_and_a_huge_picture_is_refused() {
    let folder = Folder::with_grammar(SUMS).with("deep", "(".repeat(5000) + "1").with("out", "old");
    for flags in ["--format svg", "--format svg --forest", "--format dot"] {
        let command = format!("parse g.flalr --file deep {flags}");
        assert!(folder.run(&command, &[]).ends(0).stdout.len() < 5000 * 1000);
        folder.run(&command, &["--max-picture-size=1000", "-o", "out"]).fails("--max-picture-size");
        assert_eq!(folder.read("out"), "old");
    }
}

#[test]
fn flags_that_make_no_picture_are_refused() {
    flalr("parse builtin:json 1 --forest", &[]).fails("--format svg");
    flalr("parse builtin:json 1 --format svg --forest --best", &[]).fails("--best");
    flalr("parse builtin:json 1 2 --format svg", &[]).fails("one input");
}

#[test]
fn the_automaton_is_a_graph_with_its_conflicts_marked() {
    let folder = Folder::with_grammar(r#"E -> E "+" E [0.5] | "n";"#);
    insta::assert_snapshot!(folder.run("tables g.flalr --format dot", &[]).ends(0).stdout);
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_reads_hostile_names_as_text() {
    let folder = Folder::with_grammar(HOSTILE);
    for (command, wanted) in [
        (&["parse", "g.flalr", HOSTILE_TEXT][..], ["</script><script>", "<b>\"\\", "&amp;"]),
        (&["tables", "g.flalr"], [r#""</script><script>""#, r#""\\" [0.5]"#, r#""&amp;" [0.5]"#]),
    ] {
        let mut graphviz = Command::new("dot");
        graphviz.arg("-Tsvg");
        let dot = folder.run("", &[command, &["--format=dot"]].concat()).ends(0).stdout;
        let drawn = Run::of(graphviz, dot).ends(0).stdout;
        let svg = Document::parse(&drawn[drawn.find("<svg").unwrap()..]).unwrap();
        for wanted in wanted {
            assert!(texts(&svg).contains(&wanted), "{wanted} is not in {:?}", texts(&svg));
        }
    }
}
