//! `flalr parse --engine`.

use crate::support::{Folder, SUMS};

const INPUTS: [&str; 4] = ["1 + (2", "(1) + 2", "1 + + 2", "1 ? 2"];

#[test]
fn the_chart_prints_what_glr_prints() {
    let grammar =
        r#"%token n = r"[0-9]+"; E -> E "+" E [0.9] | "(" E ")" | "(" E [0.4, "open"] | n;"#;
    let folder = Folder::with_grammar(grammar);
    for flags in
        ["", "--format json", "--format json --algebra sum", "--best --min-degree 0.5", "--repair"]
    {
        let run = |engine| folder.run(&format!("parse g.flalr --engine {engine} {flags}"), &INPUTS);
        assert_eq!(run("cyk").ends(1).stdout, run("glr").stdout, "{flags}");
    }
}

#[test]
fn descent_prints_what_best_prints() {
    let folder = Folder::with_grammar(SUMS);
    let best = folder.run("parse g.flalr --format json --best", &INPUTS).ends(1);
    for engine in ["descent", "greibach"] {
        let run = folder.run(&format!("parse g.flalr --format json --engine {engine}"), &INPUTS);
        assert_eq!(run.ends(1).stdout, best.stdout);
    }
}

#[test]
fn an_engine_says_what_it_cannot_do() {
    let folder = Folder::with_grammar(SUMS).with("p.flalr", format!("{SUMS} %left \"+\";"));
    let run = |flags| folder.run(&format!("parse {flags}"), &["1 + 2"]);
    run("p.flalr --engine cyk").fails("the cyk engine cannot honour precedence");
    run("g.flalr --engine greibach --algebra sum").fails("cannot total under `sum`");
    run("g.flalr --engine descent --max-rules 2").fails("--max-rules");
    run("g.flalr --engine cyk --format dot --forest").fails("--forest needs the glr engine");
    run("g.flalr --engine cyk --permutations").fails("--permutations needs the glr engine");
    let over = run("g.flalr --engine cyk --max-forest-bytes 50").ends(2);
    assert!(over.stderr.contains("--max-forest-bytes"), "{}", over.stderr);
}
