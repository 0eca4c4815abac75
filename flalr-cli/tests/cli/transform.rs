//! `transform`.

use crate::support::{Folder, flalr};

const CALCULATOR: &str = "%token NUM\n%left '-'\n%%\ne: e '-' e { $$ = $1 - $3; } | NUM;\n";

#[test]
fn a_yacc_grammar_parses_alike_in_either_language() {
    let folder = Folder::new().with("calc.y", CALCULATOR);
    folder.run("transform calc.y --to flalr -o calc.flalr", &[]).ends(0);
    folder.run("transform calc.flalr --to yacc -o back.y", &[]).ends(0);
    for file in ["calc.y", "calc.flalr", "back.y"] {
        let result = folder.run("parse --format json", &[file, "NUM - NUM - NUM"]).ends(0).object();
        assert_eq!(result["parses"], "1");
        assert_eq!(
            result["trees"][0]["brackets"],
            "(e (e (e (NUM NUM)) - (e (NUM NUM))) - (e (NUM NUM)))"
        );
    }
}

#[test]
fn what_yacc_cannot_say_draws_a_warning() {
    let run = flalr("transform builtin:english --to yacc", &[]).ends(0);
    assert!(run.stderr.contains("yacc has no degrees") && !run.stderr.contains("contexts"));
    assert!(run.stdout.contains("art n  // [0.2]"), "{}", run.stdout);
}
