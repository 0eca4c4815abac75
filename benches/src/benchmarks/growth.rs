use anyhow::Result;
use flalr_runtime::{Parser, Rejection, Tree};

use super::Benchmark;
use crate::harness::{Amount, Bench, Contender, Heap, Row};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "growth",
    about: "The forest and its best tree at ten times the input. Linear growth gives a ratio near 10, and quadratic \
            100. Caches, and vectors that double, move it a little. A deterministic parse must not \
            allocate for each token. Each tree is checked to hold the whole input. The last rows set local \
            ambiguities, `n+n+n;` again and again, beside as many tokens of JSON in the plain loop: by the forest \
            and its best tree, and by `parse_best`. Their times are processor time.",
    slow: false,
    run,
};

struct Case {
    name: &'static str,
    parser: Parser,
    /// Text of about this many tokens, with no blanks.
    text: fn(usize) -> String,
    deterministic: bool,
}

fn cases() -> [Case; 6] {
    let case = |name, parser, text| Case { name, parser, text, deterministic: true };
    [
        case("JSON", ours::json::parser(), json),
        case("left recursion", ours::left_list::parser(), |n| "a".repeat(n)),
        case("right recursion", ours::right_list::parser(), |n| "a".repeat(n)),
        case("nesting", ours::json::parser(), |n| "[".repeat(n / 2) + &"]".repeat(n / 2)),
        case("almost tokens", ours::almost_tokens::parser(), |n| "a".repeat(n)),
        Case { deterministic: false, ..case(AMBIGUITIES, ours::sums::parser(), sums) },
    ]
}

const AMBIGUITIES: &str = "local ambiguities";

fn json(tokens: usize) -> String {
    format!("[{}0]", r#"{"a":[1,null]},"#.repeat(tokens / 10))
}

fn sums(tokens: usize) -> String {
    "n+n+n;".repeat(tokens / 6)
}

fn run(bench: &mut Bench) -> Result<()> {
    let tokens = bench.size(50_000, 5_000);
    for case in cases() {
        if bench.wants(case.name) {
            measure(bench, &case, tokens)?;
        }
    }
    if bench.wants(AMBIGUITIES) {
        beside_the_plain_loop(bench, 10 * tokens)?;
    }
    Ok(())
}

fn beside_the_plain_loop(bench: &mut Bench, tokens: usize) -> Result<()> {
    let (json_parser, parser) = (ours::json::parser(), ours::sums::parser());
    let (json, sums) = (&json(tokens), &sums(tokens));
    bench.check("`parse_best` gives the forest's best tree", || {
        Ok(parser.parse_best(sums)? == best(&parser, sums)?)
    })?;
    let plain = || best(&json_parser, json);
    let ways: [(_, &(dyn Fn() -> _ + Sync)); 2] =
        [("forest", &|| best(&parser, sums)), ("best", &|| parser.parse_best(sums))];
    for (way, parse) in ways {
        let work = format!("{AMBIGUITIES}, {way}");
        let [time, plain_time] = bench.race([
            Contender::ours_on_processor(parse),
            Contender::ours_on_processor(plain).named("plain loop"),
        ])?;
        bench.report(Row::time(&work, &time, &plain_time).at_most(10.0));
        bench.report_with(|| {
            let [ours, plain] = [Heap::of(parse), Heap::of(plain)]
                .map(|heap| Amount::Count(heap.peak.value() / tokens as f64));
            Row::amounts(&format!("{work}, bytes a token"), ours, &plain_time.name, plain)
                .ours_at_most(Amount::Count(100.0))
        });
    }
    Ok(())
}

fn measure(bench: &mut Bench, case: &Case, tokens: usize) -> Result<()> {
    let Case { name, parser, .. } = case;
    let (short, long) = (&(case.text)(tokens), &(case.text)(10 * tokens));
    bench.check("the tree holds the input", || {
        Ok(ours::tokens(&best(parser, long)?).concat() == *long)
    })?;

    let base = format!("{tokens} tokens");
    let [short_time, long_time] = bench.race([
        Contender::ours(|| best(parser, short)).named(&base),
        Contender::ours(|| best(parser, long)).named(name),
    ])?;
    bench.report(Row::time(name, &long_time, &short_time).at_most(20.0));
    if bench.runs_peers() {
        let [short, long] = [short, long].map(|text| Heap::of(|| best(parser, text)));
        bench.report(
            Row::amounts(&format!("{name}, peak heap"), long.peak, &base, short.peak).at_most(20.0),
        );
        if case.deterministic {
            let work = format!("{name}, allocations");
            bench.report(
                Row::amounts(&work, long.allocations, &base, short.allocations).at_most(2.0),
            );
        }
    }
    Ok(())
}

fn best<'i>(parser: &Parser, text: &'i str) -> Result<Tree<'i>, Rejection> {
    Ok(parser.parse(text)?.best())
}
