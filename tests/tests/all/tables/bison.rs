//! States, conflicts and the work of precedence are as in Bison.

use std::{fs, path::Path, process::Command};

use fastrand::Rng;
use flalr_gen::{Format, Grammar, Method, Options, analysis::Analysis, automaton::Outcome, write};
use flalr_tests::files::shared_data;

use super::{counts, english, random, tables, yacc};

const EXAMPLES: &str = "/usr/share/doc/bison/examples";

/// States without the one after the end marker, shift/reduce and reduce/reduce conflicts, and the
/// conflicts that precedence settled as a shift, as a reduction and as an error.
type Figures = [usize; 6];

fn by_bison(path: &Path, method: Method) -> Figures {
    let folder = tempfile::tempdir().unwrap();
    let report = folder.path().join("report");
    let mut bison = Command::new("bison");
    bison.current_dir(folder.path()).env("LC_ALL", "C").args(["-Wnone", "--report=solved"]);
    bison.arg("--report-file").arg(&report).arg(path);
    bison.args((method == Method::Lr1).then_some("--force-define=lr.type=canonical-lr"));
    // It writes its report even if it then finds fault with the code for its output.
    let output = bison.output().expect("bison is installed");
    let report = fs::read_to_string(report).unwrap_or_else(|_| panic!("{output:?}"));

    let mut figures = [0; 6];
    for line in report.lines() {
        let words: Vec<_> = line.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        match words[..] {
            ["State", _] => figures[0] += 1,
            ["State", _, "conflicts:", ref counts @ ..] => counts.chunks(2).for_each(|count| {
                figures[if count[1] == "shift/reduce" { 1 } else { 2 }] +=
                    count[0].parse::<usize>().unwrap();
            }),
            ["Conflict", "between", ..] => {
                let outcomes = ["resolved as shift", "resolved as reduce", "resolved as an error"];
                figures[3 + outcomes.iter().position(|it| line.contains(it)).unwrap()] += 1;
            }
            _ => {}
        }
    }
    figures[0] -= 1;
    figures
}

fn by_flalr(grammar: &Grammar) -> Figures {
    let [states, shift_reduce, reduce_reduce] = counts(grammar);
    let resolutions = tables(grammar).automaton.resolutions;
    let settled = |outcome| resolutions.iter().filter(|it| it.outcome == outcome).count();
    let [shifts, reductions, errors] =
        [Outcome::Shift, Outcome::Reduce, Outcome::Reject].map(settled);
    [states, shift_reduce, reduce_reduce, shifts, reductions, errors]
}

fn text_by_bison(text: &str, method: Method) -> Figures {
    let file = tempfile::Builder::new().suffix(".y").tempfile().unwrap();
    fs::write(&file, text).unwrap();
    by_bison(file.path(), method)
}

#[test]
#[ignore = "needs bison"]
fn bisons_own_examples_agree() {
    let mut unvisited = vec![Path::new(EXAMPLES).to_owned()];
    let mut compared = 0;
    while let Some(path) = unvisited.pop() {
        if path.is_dir() {
            unvisited.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == "y" || it == "yy") {
            for method in [Method::Lalr, Method::Lr1] {
                let grammar = Grammar::load_with(&path, &Options::new().method(method)).unwrap();
                assert_eq!(
                    by_flalr(&grammar),
                    by_bison(&path, method),
                    "{} by {method}",
                    path.display()
                );
            }
            compared += 1;
        }
    }
    assert!(compared >= 10, "found {compared} grammars in {EXAMPLES}");
}

#[test]
#[ignore = "needs bison"]
fn random_grammars_agree_as_read_and_as_written() {
    let mut totals = [0; 6];
    for seed in 0..150 {
        let text = random::yacc(&mut Rng::with_seed(seed));
        let lalr = match yacc(&text) {
            Err(error) if error.message().ends_with("derives nothing") => continue,
            loaded => loaded.unwrap(),
        };
        // Where a grammar has useless rules, Bison 3.8.2's canonical tables can lack lookaheads
        // that its own LALR tables have. Such grammars are compared under LALR.
        let reach = Analysis::new(lalr.cfg()).reach;
        let is_reduced =
            lalr.cfg().rules.enumerate().all(|(id, it)| reach[it.twin.unwrap_or(id)] > 0.0);
        let method = if is_reduced && seed % 2 == 0 { Method::Lr1 } else { Method::Lalr };
        let options = Options::new().method(method);
        let grammar = Grammar::from_text_with("random.y", &text, Format::Yacc, &options).unwrap();
        let figures = by_flalr(&grammar);
        assert_eq!(figures, text_by_bison(&text, method), "seed {seed} by {method}:\n{text}");
        if seed % 4 == 0 {
            let written = write::yacc(grammar.cfg());
            assert_eq!(figures, text_by_bison(&written, method), "seed {seed}:\n{written}");
        }
        totals.iter_mut().zip(figures).for_each(|(total, figure)| *total += figure);
    }
    assert!(totals.iter().all(|&total| total >= 10), "too little was compared: {totals:?}");
}

#[test]
#[ignore = "needs bison"]
fn bison_reads_what_is_written_of_any_names() {
    let awkward = r#"
        %token @"PRP$", @"PRP#", @"1st", YYEOF;
        %left "+" "\\"; %right "<script>" UNARY;
        error -> error "+" error | error "\\" error | "'" error %prec UNARY [0.5]
               | ("\"" | "*/" | "é" | "\n" | "\0" | "a b")+ "<script>" @"PRP$"? / _ "+"
               | @"PRP#" @"1st" YYEOF;
    "#;
    for grammar in [english(Method::Lalr), super::grammar(awkward, Method::Lalr)] {
        assert_eq!(by_flalr(&grammar), text_by_bison(&write::yacc(grammar.cfg()), Method::Lalr));
    }
}

/// Bison takes a minute on this grammar, so its figures stand here.
#[test]
#[ignore = "reads ../shared"]
fn shared_atis_has_the_counts_that_bison_gives() {
    let grammar = Grammar::load(shared_data("atis/atis.cfg")).unwrap();
    assert_eq!(counts(&grammar), [10_672, 760_233, 1_438_665]);
}
