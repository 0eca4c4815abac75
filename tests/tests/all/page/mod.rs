//! The HTML page of the tables, used in a headless browser.

use std::{fs, process::Command};

use flalr_gen::{Grammar, ir::StateId};
use flalr_report::{Limits, Tables, model::ItemSets};
use flalr_tests::files::in_repository;
use serde_json::{Value, json};

/// Opens the page of `tables`, runs `script` there with the helpers of `user.js`, and returns what
/// it returns.
fn browse(tables: &Tables, address: &str, script: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let user = include_str!("user.js");
    let page = tables.html(Limits::default()).to_string()
        + &format!("<script>{user}\nreport(async () => {{ {script} }});</script>");
    let path = folder.path().join("page.html");
    fs::write(&path, page).unwrap();
    let output = Command::new("chromium")
        .args(["--headless", "--disable-gpu", "--no-first-run", "--disable-sync"])
        .args(["--disable-background-networking", "--disable-component-update"])
        // Its sandbox does not start as root, which CI is.
        .args(["--no-sandbox", "--virtual-time-budget=10000", "--dump-dom"])
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(format!("file://{}{address}", path.display()))
        .output()
        .expect("chromium is installed");
    let dom = String::from_utf8(output.stdout).unwrap();
    let Some((_, report)) = dom.split_once(r#"<script id="report" type="application/json">"#)
    else {
        panic!("the script did not end: {}", String::from_utf8_lossy(&output.stderr));
    };
    serde_json::from_str(report.split_once("</script>").unwrap().0).unwrap()
}

fn tables(grammar: &str) -> Tables {
    Tables::new(&Grammar::from_text(grammar).unwrap()).unwrap()
}

fn english() -> Tables {
    Tables::load(in_repository("flalr-cli/grammars/english.flalr")).unwrap()
}

/// The texts of the items and cells of `state`, as the page should show them.
fn expected_state(tables: &Tables, item_sets: &mut ItemSets, state: StateId) -> Value {
    let predicted = item_sets.predicted(state);
    let items = item_sets.kernel(state).into_iter().chain(item_sets.closure(&predicted));
    let mut items: Vec<_> = items
        .map(|item| {
            let lookahead = tables.names.list(item_sets.sets.iter(item.lookahead));
            let lookahead = item.rule.map(|_| format!("{{ {lookahead} }}"));
            tables.item_text(&item) + &lookahead.unwrap_or_default()
        })
        .collect();
    items.sort();

    let mut cells = json!({});
    for actions in tables.actions(state) {
        let text = tables.actions_text(&actions).replace("shift ", "s").replace("reduce ", "r");
        for &token in &actions.tokens {
            cells[&tables.names.tokens[token]] = json!(text);
        }
    }
    for (on, target) in tables.gotos(state) {
        let degree = tables.automaton.degree(target);
        let degree = if degree == 1.0 { String::new() } else { format!(" [{degree}]") };
        cells[&tables.names.nonterminals[on]] = json!(format!("{}{degree}", target.0));
    }
    json!({ "items": items, "cells": cells })
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_shows_the_items_and_cells_of_the_tables() {
    let operators =
        r#"%nonassoc "~"; %left "+"; E -> E "~" E | E "+" E | E "*" E [0.5] | "n" O; O -> | "!";"#;
    for tables in [english(), tables(operators)] {
        let mut item_sets = ItemSets::new(&tables);
        let states = tables.automaton.states.ids();
        let wanted: Value = states.map(|it| expected_state(&tables, &mut item_sets, it)).collect();
        assert_eq!(browse(&tables, "", "return await readStates();"), wanted);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn conflicts_come_first_and_links_and_search_work() {
    let tables = english();
    let script = r##"
        const first = one("main section").id;
        const conflicts = all("#conflicts summary").length;
        await type("adj • vp");
        const found = all("#states article").length;
        await type("no such thing");
        const none = all("#states article").length;
        await type("0");
        await click("#state-0 a[href^='#state-']:not([href='#state-0'])");
        const followed = [inView(".is-current"), "#" + one(".is-current").id === location.hash];
        await click("#only-conflicts");
        const conflicted = all("#states article").map((card) => card.id);
        await click("#states .conflict a[href^='#rule-']");
        return { first, conflicts, found, none, followed, conflicted, rule: inView(location.hash) };"##;
    let conflicted: Vec<_> =
        tables.conflicted_states().map(|it| format!("state-{}", it.0)).collect();
    let wanted = json!({
        "first": "conflicts", "conflicts": 2, "found": 1, "none": 0, "followed": [true, true],
        "conflicted": conflicted, "rule": true,
    });
    assert_eq!(browse(&tables, "", script), wanted);
}

#[test]
#[ignore = "needs Chromium"]
fn thousands_of_states_are_in_reach_but_not_in_the_document() {
    let alternatives: Vec<_> = (0..1500).map(|n| format!(r#""k{n}" S "x" ";""#)).collect();
    let tables = tables(&format!(r#"S -> {} | "z";"#, alternatives.join(" | ")));
    assert!(tables.states() > 6000);
    let script = r##"
        const opened = inView("#state-5999");
        await type('"k1234" S "x" ";" •');
        const found = all("#states article").length;
        await click("#states a[href='#rule-1234']");
        const rule = inView("#rule-1234");
        await type("");
        await click("#states .pager button:last-of-type");
        return { opened, found, rule, next: one("#states article").id, isSmall: all("*").length < 50000 };"##;
    let wanted =
        json!({ "opened": true, "found": 1, "rule": true, "next": "state-60", "isSmall": true });
    assert_eq!(browse(&tables, "#state-5999", script), wanted);
}

#[test]
#[ignore = "needs Chromium"]
fn hostile_names_stay_text() {
    let tables = tables(
        r#"S -> S S | "</script><script>document.title='x'</script>" | "<!--<script>" | @"<img src=x>";
        @"<img src=x>" -> "\"" "\\" "&amp;";"#,
    );
    let script = r##"
        const headings = all("#table thead th").map((cell) => cell.textContent);
        return { headings, markup: all("img, main script").length, scripts: document.scripts.length };"##;
    let report = browse(&tables, "", script);
    let names = tables.names.tokens.iter().chain(tables.names.nonterminals.iter());
    let headings: Vec<_> = ["state"].into_iter().chain(names.map(String::as_str)).collect();
    assert_eq!(report, json!({ "headings": headings, "markup": 0, "scripts": 3 }));
}

#[test]
fn the_page_needs_no_other_file() {
    let page = english().html(Limits::default()).to_string();
    assert!(page.starts_with("<!doctype html>") && page.contains("30 states"));
    for reference in ["src=", "<link", "url(", "http:", "https:", "@import"] {
        assert!(!page.contains(reference), "{reference}");
    }
}
