//! `parse_value` leaves out of its tree what no action reads. The values must not show it.

use fastrand::Rng;

mod calls {
    flalr_macros::grammar! {
        %skip r" +" | r"#[a-z]*" [0.9, "comment"];
        %token Name = r"[a-z]+";
        Top: String -> Sum;
        Sum: String -> l:Sum "+" r:Call => { format!("({l}+{r})") } | e:Call => { e };
        Call: String
            -> f:Name "(" xs:(Sum ",")* ")" "." g:Name Mark ";" d:@degree => { format!("{f}{xs:?}{g}{d}") }
             | "[" e:Sum "]" => { e }
             | "[" e:Sum ")" [0.5] => { e }
             | "{" Sum Sum "}" => { "two".into() }
             | Atom;
        Atom: String -> x:Name => { x.into() } | "<" ">" => { String::new() } | Either;
        Either: String -> "?" "?"? "?"? => { "unsure".into() };
        Mark -> | "!" Marks;
        Marks -> Mark;
    }
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    let forms =
        ["x", "yz", "<>", "@+@", "f(@,@,).g!!;", "h().k;", "[@]", "{@ @}", "[@)", "??", "#c @"];
    let form = forms[rng.usize(..if depth == 0 { 3 } else { forms.len() })];
    let fill = |c: char| if c == '@' { expression(rng, depth - 1) } else { c.into() };
    form.chars().map(fill).collect()
}

#[test]
fn parse_value_is_the_value_of_the_best_tree() {
    for mut rng in (0..400).map(Rng::with_seed) {
        // Long enough, at times, for the tree to outgrow its first room.
        let terms: Vec<_> = (0..rng.usize(1..3).pow(7)).map(|_| expression(&mut rng, 0)).collect();
        let text = format!("{}+{}", terms.join("+"), expression(&mut rng, 3));
        let wanted = calls::value_of(&calls::parse(&text).unwrap().best()).unwrap();
        assert_eq!(calls::parse_value(&text).unwrap(), wanted, "{text}");
    }
}
